// The same random operations on a simulated file system and on a real folder must give the same results.
// Each file system's own test file calls `testAgainstRealFolder`.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, chownSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { randomBelow, seedRandom } from '../base/random.ts';
import { Program } from '../files/program.ts';
import { programOn } from '../files/run-program.ts';
import { ROOT } from '../files/users.ts';
import { outcomeOf, patternOf } from './files.ts';

const isRoot = process.getuid?.() === 0;
const OWNER = isRoot ? { uid: 1000, gid: 1000 } : { uid: process.getuid?.(), gid: process.getgid?.() };
const USERS = [OWNER, OWNER, OWNER, { uid: 1001, gid: 1000 }, { uid: 1002, gid: 1002 }, ROOT];
const NAMES = ['a', 'b', 'c', 'dé', 'e'];

function stepsOf(seed, count, isAlone) {
  const random = seedRandom(seed, 0);
  const below = (n) => randomBelow(random, n);
  const pick = (list) => list[below(list.length)];
  const plain = () => Array.from({ length: pick([1, 1, 1, 2, 2, 3]) }, () => pick(NAMES)).join('/');
  const odd = () => pick(['/', '/.', '/..', '//a', `/${'n'.repeat(256)}`]);
  const path = () => plain() + (below(10) === 0 ? odd() : '');
  const mode = () => pick([0o777, 0o777, 0o755, 0o755, 0o1777, 0o700, 0o666, 0o644, 0o570, 0o311, 0]);
  const bytes = (most) => Buffer.from(patternOf(below(1000), 1 + below(most))).toString('base64');
  const slot = () => below(4);
  const flags = () => ({
    access: pick(['r', 'w', 'rw', 'rw']),
    create: pick([undefined, 0o666, mode()]),
    isExclusive: below(6) === 0,
    truncates: below(5) === 0,
    appends: below(5) === 0,
  });
  const makers = [
    [6, () => ['mkdir', path(), pick([0o777, 0o755, mode()])]],
    [3, () => ['rmdir', path()]],
    [6, () => ['unlink', path()]],
    [7, () => ['rename', path(), path()]],
    // Linux can be set to refuse a link to another user's file, so with several users root makes them.
    [3, () => ['link', path(), path()]],
    [2, () => ['symlink', plain(), path()]],
    [1, () => ['readlink', path()]],
    [3, () => ['chmod', path(), pick([0o777, 0o777, mode()])]],
    [2, () => ['chown', path(), pick([-1, 1001, OWNER.uid]), pick([-1, 1002, OWNER.gid])]],
    // It asks about the real user, which a process cannot change back and forth.
    [isAlone ? 3 : 0, () => ['access', path(), below(8)]],
    [3, () => ['truncate', path(), below(50_000)]],
    [1, () => ['utime', path(), below(2 ** 31)]],
    [4, () => [pick(['stat', 'lstat']), path()]],
    [2, () => ['list', path()]],
    [8, () => ['readFile', path()]],
    [12, () => ['writeFile', path(), bytes(45_000)]],
    [8, () => ['open', slot(), path(), flags()]],
    [2, () => ['close', slot()]],
    [6, () => ['read', slot(), below(20_000), 1 + below(40_000)]],
    [7, () => ['write', slot(), below(30_000), bytes(6000)]],
    [2, () => ['ftruncate', slot(), below(40_000)]],
    [2, () => ['fstat', slot()]],
    [1, () => ['remount']],
  ].flatMap(([weight, make]) => Array(weight).fill(make));
  const stepOf = ([call, ...args], user) => ({ user: isAlone ? OWNER : user, call, args });
  const steps = Array.from({ length: count }, (_, i) => {
    const made = i % 50 === 0 ? ['unlock'] : pick(makers)();
    return stepOf(made, made[0] === 'link' || i % 50 === 0 ? ROOT : pick(USERS));
  });
  const all = NAMES.flatMap((a) => [
    a,
    ...NAMES.flatMap((b) => [`${a}/${b}`, ...NAMES.map((c) => `${a}/${b}/${c}`)]),
  ]);
  const last = [
    ['remount'],
    ...all.flatMap((each) => [
      ['lstat', each],
      ['readFile', each],
    ]),
  ];
  return [...steps, ...last.map((made) => stepOf(made, ROOT))];
}

function playForReal(steps, isAlone) {
  const folder = mkdtempSync(join(tmpdir(), 'smrlab-test-'));
  onTestFinished(() => {
    execFileSync('chmod', ['-R', 'u+rwx', folder]);
    execFileSync('rm', ['-r', folder]);
  });
  chownSync(folder, OWNER.uid, OWNER.gid);
  chmodSync(folder, 0o755);
  const input = JSON.stringify({ folder, steps, onlyUser: isAlone && OWNER });
  return JSON.parse(execFileSync(process.execPath, ['src/core/testing/real-folder.js'], { input }));
}

function playSimulated(steps, simulation, check) {
  // A power cut ends a program, so each call has its own.
  const program = new Program((call) => programOn(simulation).wait(call));
  const open = new Map();
  const on = (operation) => program.call(operation);
  const onData = (operation) => program.wait(({ data }) => operation(data));
  const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');
  const describe = ({ kind, mode, uid, gid, size, nlink }) =>
    [kind, mode, uid, gid].concat(kind === 'directory' ? [] : [size, nlink]);
  const calls = {
    // Node opens the file for reading and writing to truncate it.
    truncate(path, size) {
      const descriptor = onData((data) => data.open(path, { access: 'rw' }));
      onData((data) => data.close(descriptor));
      onData((data) => data.truncate(path, size));
    },
    utime(path, seconds) {
      on((fs) => fs.utime(path, { atimeUs: seconds * 1e6, mtimeUs: seconds * 1e6 }));
      return on((fs) => fs.getattr(path, { follows: true })).mtimeUs / 1e6;
    },
    lstat: (path) => describe(on((fs) => fs.getattr(path))),
    stat: (path) => describe(on((fs) => fs.getattr(path, { follows: true }))),
    list: (path) => program.list(path).sort(),
    readFile: (path) => digest(program.readFile(path)),
    writeFile(path, bytes) {
      calls.open('own', path, { access: 'w', create: 0o644, truncates: true });
      calls.write('own', 0, bytes);
      calls.close('own');
    },
    open(slot, path, flags) {
      calls.close(slot);
      open.set(
        slot,
        onData((data) => data.open(path, flags)),
      );
    },
    close(slot) {
      if (open.has(slot)) onData((data) => data.close(open.get(slot)));
      open.delete(slot);
    },
    read: (slot, offset, length) => digest(onData((data) => data.read(open.get(slot), offset, length))),
    write(slot, offset, text) {
      const bytes = Buffer.from(text, 'base64');
      onData((data) => data.write(open.get(slot), offset, bytes));
      return bytes.length;
    },
    ftruncate: (slot, size) => onData((data) => data.ftruncate(open.get(slot), size)),
    fstat: (slot) => describe(onData((data) => data.fgetattr(open.get(slot)))),
    unlock: () => on((fs) => fs.chmod('/', 0o777)),
    remount() {
      [...open.keys()].forEach(calls.close);
      program.wait((fs) => fs.sync());
      check?.(simulation);
      simulation.cutPower();
    },
  };
  simulation.stack.fs.user = ROOT;
  on((fs) => fs.chown('/', OWNER.uid, OWNER.gid));
  return steps.map(({ user, call, args }) => {
    simulation.stack.fs.user = user;
    return outcomeOf(() => (calls[call] ? calls[call](...args) : on((fs) => fs[call](...args))));
  });
}

/**
 * Adds one test. `start` gives a run with an empty file system that has room for 256 inodes and 2 MiB. `check` is
 * called before each remount, with all files stored, and `finish` at the end. Four users need the test to run as root.
 */
export function testAgainstRealFolder({ seed, isAlone, steps: count, start, check, finish }) {
  const who = isAlone ? 'one user' : 'four users';
  test.runIf(process.platform === 'linux' && (isAlone || isRoot))(`seed ${seed}, ${who}`, () => {
    const steps = stepsOf(seed, count, isAlone);
    const real = playForReal(steps, isAlone);
    const simulation = start();
    const results = playSimulated(steps, simulation, check);
    const told = (list, i) => ({
      i,
      ...steps[i],
      args: JSON.stringify(steps[i].args).slice(0, 150),
      gave: list[i],
    });
    const first = results.findIndex((result, i) => JSON.stringify(result) !== JSON.stringify(real[i]));
    if (first >= 0) expect(told(results, first)).toEqual(told(real, first));

    expect(real).toEqual(
      expect.arrayContaining([
        'ENOENT',
        'EEXIST',
        'ENOTDIR',
        'EISDIR',
        'ENOTEMPTY',
        'EACCES',
        'EPERM',
        'EINVAL',
      ]),
    );
    finish?.(simulation);
  });
}
