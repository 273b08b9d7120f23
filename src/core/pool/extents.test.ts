import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../base/random.ts';
import { poolFixture } from '../testing/pools.ts';

function fixture(changes = {}) {
  const made = poolFixture({ 'workload.requests': '0', 'workload.fill': '0', ...changes });
  const sizes = () =>
    made
      .pool()
      .trees.extents.list()
      .map(({ size }) => size);
  const write = (...blocks) => blocks.forEach((block) => made.run(`write ${8 * block} 8`));
  return { ...made, sizes, write };
}

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

test.each(['1', '2'])('neighbouring writes merge up to 64 KiB, with %s replicas', (replicas) => {
  const { write, sizes, faults, run } = fixture({
    'pool.data_replicas': replicas,
    'pool.bucket_size': '128k',
    'disk.band_size': '128k',
    'pool.members': 'ssd:8M+host-managed+host-managed',
  });
  write(...upTo(35));
  expect([sizes(), faults()]).toEqual([[128, 128, 24], []]);
  run('wait 5s; powercut');
  expect([sizes(), faults()]).toEqual([[128, 128, 24], []]);
});

test('writes that are neighbours only in the volume, or only in the bucket, stay apart', () => {
  const { write, sizes } = fixture();
  write(0, 5, 1, 7);
  expect(sizes()).toEqual([8, 8, 8, 8]);
});

test('a piece of an extent still matches its checksum after another piece has grown', () => {
  const { write, sizes, faults, run } = fixture();
  write(0, 1, 2);
  run('discard 8 8');
  write(3);
  expect([sizes(), faults()]).toEqual([[8, 16], []]);
});

test('merging does not hide damage in the earlier extent', () => {
  const { write, sizes, run } = fixture();
  write(0);
  run('corrupt dev0');
  write(1);
  expect(sizes()).toEqual([16]);
  expect(run('read 0 8')[0]).toContain('no sound copy is left');
});

test('copygc merges what it puts side by side', () => {
  const { write, sizes, faults, pool } = fixture({
    'pool.members': 'ssd',
    'volume.size': '1M',
    'disk.cleaner': 'fifo',
  });
  const random = seedRandom(1, 0);
  write(0, 100, 1, 100, 2, 100);
  expect(sizes()[0]).toBe(8);
  while (pool().record.counts.copygcRuns === 0) write(10 + randomBelow(random, 246));
  expect([sizes()[0], faults()]).toEqual([24, []]);
});
