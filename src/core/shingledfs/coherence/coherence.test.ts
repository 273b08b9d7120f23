import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../../base/random.ts';
import { filesFixture, patternOf } from '../../testing/files.ts';

function benchWith(coherence) {
  const fixture = filesFixture({ 'fs.coherence': coherence });
  fixture.run('echo old > f');
  return fixture;
}

test.each([
  ['FUSE misses a lower write', 'open f fuse; pread 3 0 3; open f lower; pwrite 4 0 new; pread 3 0 3'],
  [
    'the lower file misses a FUSE write',
    'open f lower; pread 3 0 3; open f fuse; pwrite 4 0 new; pread 3 0 3',
  ],
  [
    'FUSE keeps pages after a close',
    'open f; pread 3 0 3; close 3; open f lower; pwrite 3 0 new; open f; pread 4 0 3',
  ],
])('%s, but only with the protocol off', (_, script) => {
  expect(benchWith('0').last(script)).toBe('STALE: "old"');
  expect(benchWith('1').last(script)).toBe('ok: "new"');
});

test.each([
  ['open f lower r; open f lower r', 'lower file system, with a read lock'],
  ['open f lower w', 'lower file system, with a write lock'],
  ['open f lower w; open f lower r', 'FUSE, direct I/O, because its lock could not be had'],
  ['open f lower r; open f lower w', 'FUSE, direct I/O, because its lock could not be had'],
  ['open f fuse; open f lower', 'FUSE, with the page cache, because a cached handle is open'],
  ['open f lower; dup 3; close 3; open f fuse', 'FUSE, direct I/O, because a lower handle holds a lock'],
  ['open f lower; dup 3; close 3; close 4; open f fuse', 'FUSE, with the page cache'],
  ['open f lower redact 1 2', 'FUSE, direct I/O, because a range is redacted'],
])('%s', (script, route) => expect(benchWith('1').last(script).split(': ').at(-1)).toBe(route));

test('a redacted range is zeros for its opener alone', () => {
  const { run } = benchWith('1');
  expect(run('open f r redact 1 2; open f; pread 3 0 3; pread 4 0 3').slice(2)).toEqual([
    'ok: "o·d"',
    'ok: "old"',
  ]);
});

/** Reads are checked against a plain array, and not by the file system's own account of what is stale. */
function mixHandles(seed, coherence) {
  const { program, fs } = filesFixture({ 'fs.coherence': coherence });
  const random = seedRandom(seed, 0);
  const below = (n) => randomBelow(random, n);
  const truth = { a: Buffer.alloc(12_000), b: Buffer.alloc(12_000) };
  for (const [name, bytes] of Object.entries(truth)) program.writeFile(name, bytes);
  const [open, routes] = [[], new Set()];
  const vfs = (call) => program.wait((each) => call(each.vfs));
  let [stale, reads] = [0, 0];
  for (let i = 0; i < 4000; i++) {
    const [choice, at, offset] = [below(10), below(open.length || 1), below(9000)];
    const file = open[at];
    if (!file || (choice < 2 && open.length < 6)) {
      const [name, access, side] = ['ab'[below(2)], ['r', 'w', 'rw'][below(3)], ['fuse', 'lower'][below(2)]];
      const number = vfs((on) => on.open(name, { access, side }));
      routes.add(`${fs().vfs.file(number).route} ${fs().vfs.file(number).reason}`);
      open.push({ name, access, number });
    } else if (choice < 4) vfs((on) => on.close(open.splice(at, 1)[0]?.number ?? file.number));
    else if (choice === 4 && below(4) === 0) open.push({ ...file, number: vfs((on) => on.dup(file.number)) });
    else if (file.access === 'w' || (file.access === 'rw' && choice < 7)) {
      const bytes = patternOf(i, 1 + below(3000));
      vfs((on) => on.write(file.number, offset, bytes));
      truth[file.name].set(bytes, offset);
    } else {
      const { bytes } = vfs((on) => on.read(file.number, offset, 3000));
      reads++;
      if (!truth[file.name].subarray(offset, offset + 3000).equals(bytes)) stale++;
    }
  }
  return { stale, reads, routes, counted: fs().environment.counts.staleReads };
}

test.each([1, 2, 3])('mixed handles read stale data only with the protocol off (seed %i)', (seed) => {
  const [on, off] = [mixHandles(seed, '1'), mixHandles(seed, '0')];
  expect([on.stale, on.counted, on.routes.size]).toEqual([0, 0, 5]);
  expect(on.reads).toBeGreaterThan(500);
  expect(off.stale).toBeGreaterThan(50);
  expect(off.counted).toBeGreaterThan(50);
});
