import { describe, expect, test } from 'vitest';
import { encodeUtf8 } from '../base/text.ts';
import { WouldBlock } from '../files/errors.ts';
import { ROOT } from '../files/users.ts';
import { peekBytes } from '../media/block-device.ts';
import { byteRun } from '../media/payload.ts';
import { reportOf } from '../report/report.ts';
import { filesFixture, outcomeOf, patternOf } from '../testing/files.ts';
import { simulate } from '../testing/scenarios.ts';
import { seal } from './format/records.ts';
import { checkFileSystem } from './image/scan.ts';

const same = (a, b) => Buffer.from(a).equals(b);

describe('the buffer cache', () => {
  test('stores a file at its last close, and not at a flush or an earlier close', () => {
    const { program, fs, of, simulation } = filesFixture();
    const [first, second] = [0, 1].map(() =>
      program.call((on) => on.open('f', { access: 'w', create: 0o644 })),
    );
    program.call((on) => (on.write(first, 0, patternOf(1, 70_000)), on.flush(first), on.release(first)));
    simulation.idle(1e6);
    expect(fs().parts.store.usedBlocks).toBe(0);
    program.call((on) => on.release(second));
    simulation.idle(1e6);
    expect(of('file-stored')).toMatchObject([{ path: '/f', bytes: 70_000 }]);
    expect(
      fs()
        .parts.tables.inode(2)
        .extents.map(({ blocks }) => blocks),
    ).toEqual([8, 8, 2]);
  });

  test('two openers wait for one load, and a clean file is not stored again', () => {
    const { program, fs, simulation } = filesFixture();
    program.writeFile('f', patternOf(1, 9000));
    simulation.cutPower();
    const handles = [0, 1].map(() => fs().as(ROOT).open('f', { access: 'r' }));
    expect(fs().state.cache.queue).toMatchObject([{ kind: 'load' }]);
    for (const handle of handles) expect(() => fs().as(ROOT).read(handle, 0, 1)).toThrow(WouldBlock);
    for (const handle of handles) {
      expect(
        same(
          program.call((on) => on.read(handle, 0, 1e6)),
          patternOf(1, 9000),
        ),
      ).toBe(true);
      program.call((on) => on.release(handle));
    }
    simulation.idle(1e6);
    expect(fs().environment.counts).toMatchObject({ loads: 1, stores: 1, hits: 1 });
  });

  test('evicts the least recently opened, never an open file, and hard links outlive it', () => {
    const { program, run, of } = filesFixture({ 'fs.cache_size': '48k' });
    for (const name of 'abc') program.writeFile(name, patternOf(1, 16_000));
    run('ln b link; open a; pwrite 3 0 x; open link; pwrite 4 0 new; close 4');
    program.writeFile('d', patternOf(2, 32_000));
    expect(of('file-evicted').map(({ path }) => path)).toEqual(['/c', '/b']);
    expect(run('open b; pread 4 0 3').at(-1)).toBe('ok: "new"');
    expect(program.stat('b')).toMatchObject({ nlink: 2, ino: program.stat('link').ino });
    expect(run('open d')[0]).toContain('open files fill the buffer cache');
    expect(outcomeOf(() => program.writeFile('huge', patternOf(1, 50_000)))).toBe('EFBIG');
    expect(program.stat('huge')).toBeNull();
  });

  test('a file deleted while open keeps its blocks until it is closed, or until the next mount', () => {
    const { run, fs, simulation } = filesFixture();
    expect(run('echo one > a; echo two > b; open a; open b; rm a; rm b; pread 3 0 3').at(-1)).toBe(
      'ok: "one"',
    );
    expect(fs().parts.store.usedBlocks).toBe(2);
    run('close 3');
    expect(fs().parts.store.usedBlocks).toBe(1);
    simulation.cutPower();
    expect([fs().parts.store.usedBlocks, fs().state.tables.inodes.size]).toEqual([0, 1]);
  });
});

test('a full disk gives ENOSPC and keeps the old version; truncating frees the blocks', () => {
  const { program, simulation, fs } = filesFixture({ 'disk.bands': '8' });
  const free = () => program.call((on) => on.statfs('/')).freeBlocks;
  const room = free();
  const old = patternOf(1, (room - 10) * 4096);
  program.writeFile('f', old);
  expect(outcomeOf(() => program.writeFile('f', patternOf(2, 11 * 4096)))).toBe('ENOSPC');
  expect(same(program.readFile('f'), old)).toBe(true);
  for (let i = 0; i < 40; i++) program.writeFile('small', patternOf(i, 5 * 4096));
  simulation.cutPower();
  expect(same(program.readFile('f'), old)).toBe(true);
  for (const name of ['small', 'f']) program.call((on) => on.truncate(name, 0));
  program.wait((each) => each.sync());
  expect([free(), fs().parts.store.liveBlocks.every((live) => live === 0)]).toEqual([room, true]);
});

test('extended attributes and special files outlive a remount, and are refused with Linux’s codes', () => {
  const { program, simulation, fs } = filesFixture();
  const on = (operation) => outcomeOf(() => program.call(operation));
  const [long, short] = [patternOf(1, 3000), encodeUtf8('é')];
  expect([
    on((each) => each.mknod('f', 0o600)),
    on((each) => each.mknod('pipe', 0o600, 'fifo')),
    on((each) => each.mknod('device', 0o600, 'block', 7)),
    on((each) => each.setxattr('f', 'user.long', long)),
    on((each) => each.setxattr('f', 'user.gone', short, 'create')),
    on((each) => each.setxattr('f', 'user.gone', short, 'create')),
    on((each) => each.setxattr('f', 'user.none', short, 'replace')),
    on((each) => each.setxattr('f', 'trusted.x', short)),
    on((each) => each.setxattr('pipe', 'user.x', short)),
    on((each) => each.setxattr('f', 'user.huge', new Uint8Array(20_000))),
    on((each) => each.removexattr('f', 'user.gone')),
    on((each) => each.getxattr('f', 'user.gone')),
    outcomeOf(() => fs().as({ uid: 5, gid: 5 }).getxattr('f', 'user.long')),
  ]).toEqual('ok ok EPERM ok ok EEXIST ENODATA ENOTSUP EPERM ENOSPC ok ENODATA EACCES'.split(' '));
  simulation.cutPower();
  expect(on((each) => each.listxattr('f'))).toEqual(['user.long']);
  expect(
    same(
      on((each) => each.getxattr('f', 'user.long')),
      long,
    ),
  ).toBe(true);
  expect(program.stat('pipe').kind).toBe('fifo');
});

describe('fsck', () => {
  function damaged(sectorOf, change) {
    const { program, simulation, fs } = filesFixture();
    program.makeFolders('d');
    for (const name of ['d/a', 'd/b']) program.writeFile(name, patternOf(1, 40_000));
    simulation.flush();
    const [disk] = simulation.stack.disks;
    expect(checkFileSystem(disk)).toEqual({ faults: [], notes: [] });
    const sector = sectorOf(fs().parts.layout);
    const bytes = peekBytes(disk, sector, 1).slice();
    change(bytes);
    simulation.store('disk0').write(sector, [byteRun(bytes)]);
    return () => checkFileSystem(disk).faults.join('\n');
  }
  const flip = (at) => (bytes) => void (bytes[at] ^= 4);
  const resealed = (change) => (bytes) => (change(bytes), seal(bytes));

  test.each(['inodeBitmap', 'inodeList', 'entryList', 'bandBitmap', 'bandTable', 'bandLog'])(
    'finds a flipped bit in the %s',
    (table) => expect(damaged((layout) => layout[table], flip(1))()).toContain('checksum'),
  );

  test.each([
    ['an inode’s size', ({ inodeList }) => inodeList + 3, flip(42), 'its size needs'],
    ['an inode’s first block', ({ inodeList }) => inodeList + 3, flip(24), 'where no extent starts'],
    ['an inode’s link count', ({ inodeList }) => inodeList + 3, flip(20), 'Inode 3'],
    ['an inode’s bit', ({ inodeBitmap }) => inodeBitmap, flip(0), 'bitmap'],
    ['a band’s bit', ({ bandBitmap }) => bandBitmap, flip(0), 'the band bitmap has it as free'],
    ['a log record’s owner', ({ bandLog }) => bandLog, flip(0), 'is not its own'],
    ['a name’s parent', ({ entryList }) => entryList, flip(8), 'Entry'],
  ])('finds a wrong value with a right checksum: %s', (_, sectorOf, change, expected) =>
    expect(damaged(sectorOf, resealed(change))()).toContain(expected),
  );

  test('refuses a newer version by name', () =>
    expect(damaged(() => 0, resealed(flip(8)))).toThrow('its ShingledFS version is 5'));
});

test('against a conventional disk, write-once files cost about the same and small updates far more', () => {
  const ratioOf = (preset, changes) => {
    const [own, other] = ['strict-append', 'conventional'].map((kind) => {
      const simulation = simulate({ 'volume.size': '128M', ...changes, 'disk.kind': kind }, null, preset);
      simulation.run();
      expect(reportOf(simulation).mismatches).toBe(0);
      return simulation.world.clock.nowUs;
    });
    return own / other;
  };
  expect(ratioOf('shingledfs-write-once', {})).toBeCloseTo(1, 1);
  expect(ratioOf('shingledfs-updates', { 'workload.requests': '100' })).toBeGreaterThan(3);
});
