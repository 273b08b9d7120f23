import { describe, expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../base/random.ts';
import { peekBytes } from '../media/block-device.ts';
import { byteRun, bytesOf, stampRun, zeroRun } from '../media/payload.ts';
import { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { fsckOf, poolFixture } from '../testing/pools.ts';
import { checksumOf } from './format/checksum.ts';

const IDLE = { 'workload.requests': '0', 'workload.fill': '0' };

test('a checksum is the same for stamps and for their bytes', () => {
  const data = [stampRun(2 ** 33, 3, 7), zeroRun(1)];
  expect(checksumOf([byteRun(bytesOf(data))])).toBe(checksumOf(data));
  expect(checksumOf([stampRun(2 ** 33, 3, 8), zeroRun(1)])).not.toBe(checksumOf(data));
});

describe('tiers', () => {
  test('a write goes to the SSD, moves down, is dropped by a generation bump, and a read brings it back', () => {
    const { run, homes, pool, of, report } = poolFixture(IDLE);
    const copies = () =>
      pool()
        .trees.extents.at(0)
        .pointers.map(({ member, isCached }) => [member, isCached]);
    run('write 0 8');
    expect(homes()).toEqual(['0']);
    run('wait 5s; read 0 8');
    expect(copies()).toEqual([
      [0, true],
      [1, false],
    ]);
    const before = pool().trees.extents.at(0);
    for (let i = 1; i < 40; i++) run(`write ${i * 128} 128; wait 5s`);
    expect(of('cache-dropped')[0]).toMatchObject({ disk: 0, gen: 1 });
    expect(pool().trees.extents.at(0)).toEqual(before);
    run('read 0 8; read 0 8');
    expect(
      of('request-done')
        .filter(({ operation }) => operation === 'read')
        .map(({ route }) => route),
    ).toEqual(['hit', 'miss', 'hit']);
    expect(report().pool.bytesWritten.promote).toBe(4096);
  });

  test('the LRU keeps a bucket that is read', () => {
    const { run, report } = poolFixture(IDLE);
    for (let i = 0; i < 40; i++) run(`write ${i * 128} 128; wait 5s; read 0 128`);
    expect(report().pool).toMatchObject({ readHits: 40, readMisses: 0 });
    expect(report().pool.bucketsInvalidated).toBeGreaterThan(10);
  });

  test('a member with durability 0 only caches, and one with 2 is enough alone', () => {
    const members = 'ssd:2560k:ssd:0+conventional:8M:hdd:2+conventional:8M';
    const { run, pool, simulation, faults } = poolFixture({
      'pool.members': members,
      'pool.data_replicas': '2',
      'pool.foreground_target': 'dev0',
      'pool.background_target': 'dev1',
    });
    simulation.run();
    run('wait 60s');
    expect(pool().members.map(({ state }) => [state.sectors.user, state.sectors.cached > 0])).toEqual([
      [0, true],
      [8192, false],
      [0, true],
    ]);
    expect(faults()).toEqual([]);
  });

  test('streams, the btrees, copygc and the rebalancer each have a write point', () => {
    const { simulation, report, of, faults } = poolFixture({
      'disk.count': '2',
      'workload.requests': '8000',
      'pool.members': 'ssd:2560k+host-managed+drive-managed:auto:hdd',
    });
    simulation.run();
    expect(new Set(of('pool-bucket-opened').map(({ point }) => point))).toEqual(new Set([0, 1, 2, 3, 4, 5]));
    expect(report()).toMatchObject({ errors: 0, mismatches: 0 });
    expect(faults()).toEqual([]);
  });
});

test('an emptied bucket is not reused before the journal entry that emptied it', () => {
  const { run, pool } = poolFixture({ ...IDLE, 'pool.members': 'host-managed' });
  const { counts } = pool().members[0].state;
  run('write 0 128; flush; write 0 128');
  expect([counts['need-discard'], pool().trees['need-discard'].state.keys]).toEqual([1, 1]);
  run('flush');
  expect(counts['need-discard']).toBe(0);
});

describe('a full pool', () => {
  function overwrite(changes, times) {
    const fixture = poolFixture({ ...IDLE, 'volume.size': '64M', ...changes });
    const write = (block) =>
      fixture.simulation.perform({ operation: 'write', volume: 0, sector: 8 * block, sectors: 8 }).error;
    fixture.simulation.listen(null);
    const [blocks, random] = [Math.floor(fixture.report().pool.capacityBytes / 4096), seedRandom(1, 0)];
    for (let block = 0; block < blocks; block++) expect(write(block)).toBeNull();
    expect(write(blocks)).toContain('the pool is full');
    const amplification = Array.from({ length: times }, () => {
      const before = fixture.pool().record.sectors.copygc;
      for (let i = 0; i < blocks; i++)
        if (write(randomBelow(random, blocks))) throw new Error('An overwrite was refused.');
      return 1 + (fixture.pool().record.sectors.copygc - before) / 8 / blocks;
    });
    expect(fixture.faults()).toEqual([]);
    expect(fixture.run(`discard 0 8; write ${8 * blocks} 8`)).toEqual([
      expect.stringMatching(/^ok/),
      expect.stringMatching(/^ok/),
    ]);
    return { ...fixture, amplification };
  }

  test.each([
    ['ssd:3M+host-managed:5M+host-managed:4M', '1', 'greedy'],
    ['ssd:3M+host-managed:5M+host-managed:5M', '2', 'fifo'],
    ['ssd:4M+conventional:4M+host-aware:6M', '2', 'random'],
  ])('%s with %s replicas and %s refuses more, and survives ten overwrites', (members, replicas, cleaner) => {
    const { report } = overwrite(
      { 'pool.members': members, 'pool.data_replicas': replicas, 'disk.cleaner': cleaner },
      10,
    );
    expect(report().pool.copygcRuns).toBeGreaterThan(50);
  });

  test('with one member, copygc’s write amplification is within 10% of the formula’s 2.598', () => {
    const changes = {
      'pool.members': 'host-managed:72M',
      'disk.band_size': '256k',
      'pool.write_points': '1',
      'pool.gc_reserve': '0.2',
    };
    expect(Math.abs(overwrite(changes, 3).amplification[2] / 2.598 - 1)).toBeLessThan(0.1);
  });

  test('tiny extents are refused when the btrees are full, and nothing is lost', () => {
    const { run, faults } = poolFixture({
      ...IDLE,
      'pool.members': 'host-managed:8M',
      'pool.btree_reserve': '0.01',
    });
    let [sector, answer] = [0, 'ok'];
    while (answer.startsWith('ok')) [answer] = run(`write ${2 * sector++} 1`);
    expect(answer).toContain('the btrees are full');
    expect(faults()).toEqual([]);
    expect(run('discard 0 1000; write 0 500')[1]).toMatch(/^ok/);
  });
});

describe('members', () => {
  const TWICE = { 'pool.data_replicas': '2', 'pool.members': 'ssd:8M+host-managed+host-managed' };

  test.each([0, 1, 2])(
    'with two replicas, dev%i can fail in mid-run, and the second copies are made again',
    (index) => {
      const { run, simulation, homes, report, faults } = poolFixture(TWICE);
      run(`play 1500; member fail dev${index}; powercut; play 100`);
      expect(simulation.state.outage.survival).toMatchObject({ flushedLost: 0, unflushedLost: 0 });
      simulation.run();
      run('wait 1h');
      expect(report()).toMatchObject({ errors: 0, mismatches: 0, pool: { lostExtents: 0 } });
      expect(homes()).toEqual([[0, 1, 2].filter((other) => other !== index).join('+')]);
      expect(run(`member remove dev${index}`)).toEqual(['ok']);
      expect(faults()).toEqual([]);
    },
  );

  test('with no room for second copies the run goes on, and an added member gets them', () => {
    const { run, simulation, homes, report, faults, of } = poolFixture({ 'pool.data_replicas': '2' });
    run('play 1500; member fail dev1');
    simulation.run();
    expect(report()).toMatchObject({ errors: 0, mismatches: 0 });
    expect(run('wait 1h; member remove dev1')[1]).toContain('have no other place yet');
    expect(of('replicas-missing')[0].sectors).toBeGreaterThan(0);
    expect(run('member').join()).toContain('has too few replicas');
    expect(run('member add host-managed; wait 1h; member remove dev1')).toEqual([
      'ok: dev3',
      expect.anything(),
      'ok',
    ]);
    expect([homes(), faults()]).toEqual([['2+3'], []]);
    expect(run('member').join()).not.toContain('too few');
  });

  test('with one replica a member is evacuated whole, and its place is used again', () => {
    const { run, homes, faults, simulation } = poolFixture();
    expect(run('play 1000; member remove dev1')[1]).toContain('evacuate it first');
    run('member add conventional; member evacuate dev1; member evacuate dev0; play 500; wait 1h');
    expect(run('member remove dev1; member remove dev0; member add ssd:3M; powercut').slice(0, 3)).toEqual([
      'ok',
      'ok',
      'ok: dev0',
    ]);
    expect(homes()).toEqual(['2', '3']);
    simulation.run();
    expect(faults()).toEqual([]);
  });

  test('with one replica a failed member’s data gives read errors, and never wrong data', () => {
    const { run, simulation, report } = poolFixture();
    run('play 1000; wait 10s; member fail dev1');
    expect(run('scrub; fsck')).toEqual([
      `ok: 0 bad copies, ${report().pool.lostExtents} extents lost`,
      expect.stringContaining('fault: no copy is left of'),
    ]);
    simulation.run();
    expect(report()).toMatchObject({
      mismatches: 0,
      firstError: expect.stringContaining('no sound copy is left'),
    });
  });
});

describe('silent damage', () => {
  const PLAIN = { 'pool.data_replicas': '2', 'pool.members': 'host-managed+host-managed', ...IDLE };

  test.each(['dev0', 'dev1'])('on %s: fsck sees it, and a scrub mends it', (name) => {
    const { run, faults } = poolFixture(PLAIN);
    run(`write 0 64; corrupt ${name}`);
    expect(faults()).toEqual([expect.stringContaining(`${name}: the copy at byte`)]);
    expect(run('scrub; scrub')).toEqual([
      'ok: 1 bad copy, 0 extents lost',
      'ok: 0 bad copies, 0 extents lost',
    ]);
    expect(faults()).toEqual([]);
  });

  test('a read uses the other copy and repairs the bad one; with both bad it fails', () => {
    const { run, homes, of, faults } = poolFixture({
      ...PLAIN,
      'pool.members': 'ssd:8M+host-managed',
      'pool.background_target': 'none',
    });
    expect(run('write 0 64; corrupt dev0; read 8 8')[2]).toMatch(/^ok/);
    expect([of('repaired'), homes(), faults()]).toEqual([
      [{ type: 'repaired', sectors: 64, members: [0] }],
      ['0+1'],
      [],
    ]);
    expect(run('corrupt dev0; corrupt dev1; read 0 8')[2]).toContain('no sound copy is left');
    expect(run('write 0 64; read 0 64')[1]).toMatch(/^ok/);
  });

  test('a sound cached copy saves data whose only replica is bad', () => {
    const { run, homes, faults } = poolFixture(IDLE);
    expect(run('write 0 64; wait 5s; corrupt dev1; scrub; wait 5s')[3]).toBe(
      'ok: 1 bad copy, 0 extents lost',
    );
    expect([homes().includes('0'), faults()]).toEqual([false, []]);
  });

  test('a bad btree node is read from its other copy', () => {
    const { run, pool, faults } = poolFixture(PLAIN);
    run('write 0 64; flush');
    const [copy] = pool().state.trees.extents.root.copies;
    run(`corrupt dev${copy.member} ${Math.floor(copy.sector / 128)}; powercut`);
    expect([pool().record.counts.badCopies, faults()]).toEqual([1, []]);
  });

  test.each([
    ['fsck', 'ok: 1 key rebuilt from the extents'],
    ['powercut', 'ok: Flushed'],
  ])('a wrong count is rebuilt by %s', (command, answer) => {
    const { run, faults } = poolFixture();
    run('play 1000; corrupt dev0 alloc');
    expect(faults()).toEqual([expect.stringMatching(/the alloc key for \d+ of dev0 has dirty/)]);
    expect(run(command)[0]).toContain(answer);
    expect(faults()).toEqual([]);
  });

  test.each([
    [0, 'Superblock'],
    [128, 'the journal entry at byte 65536'],
  ])('fsck names a flipped bit in sector %i', (sector, fault) => {
    const { simulation } = poolFixture(PLAIN);
    const bytes = peekBytes(simulation.stack.devices[0], sector + Number(sector > 0), 1);
    bytes[100] ^= 1;
    simulation.store('dev0').write(sector + Number(sector > 0), [byteRun(bytes)]);
    expect(fsckOf(simulation).join()).toContain(fault);
  });
});

test('the heap gives the bucket that the greedy cleaner would take', () => {
  const [quick, plain] = [false, true].map((wantsReasons) => {
    const { simulation, report } = poolFixture({ 'workload.requests': '1200', 'workload.think_time': '0' });
    simulation.world.detailListener = { wantsReasons, note() {} };
    simulation.run();
    expect(report().pool.copygcRuns).toBeGreaterThan(20);
    return stateHash(simulation);
  });
  expect(quick).toBe(plain);
});

test('a run that is resumed from a snapshot ends as the one that went straight on', () => {
  const { run, simulation } = poolFixture({ 'pool.data_replicas': '2' });
  run('play 1000; member fail dev2; play 20');
  const copy = Simulation.resume(simulation.snapshot(), {});
  for (const each of [simulation, copy]) each.run();
  expect(stateHash(copy)).toBe(stateHash(simulation));
});

describe('settings', () => {
  test('a change to the disks takes effect at once, as it does in a resumed run', () => {
    const { run, simulation } = poolFixture({
      'pool.members': 'ssd:2560k+drive-managed',
      'disk.cache_size': '1M',
    });
    expect(run('set disk.map_entries=5')).toEqual(['ok']);
    const resumed = Simulation.resume(simulation.snapshot(), {});
    for (const each of [simulation, resumed]) each.run();
    expect(stateHash(resumed)).toBe(stateHash(simulation));
  });

  test('a member that is added can be a target, and counts for the replicas', () => {
    const { last } = poolFixture(IDLE);
    expect(last('set pool.foreground_target=fast')).toContain('it is none of');
    expect(last('member add ssd:4M:fast; set pool.foreground_target=fast')).toBe('ok');
    expect(last('set pool.background_target=dev3')).toBe('ok');
  });

  test('zones that refuse reads past their pointers come back from a power cut', () => {
    const { last, faults } = poolFixture({ 'disk.restrict_reads': '1' });
    expect(last('play 50; powercut; read 0 8')).toMatch(/^ok/);
    expect(faults()).toEqual([]);
  });

  test('members of durability 0 do not count in the automatic sizes', () => {
    const { simulation, report } = poolFixture({
      'pool.members': 'ssd:auto:ssd:0+host-managed',
      'workload.requests': '600',
    });
    simulation.run();
    expect(report().errors).toBe(0);
  });

  test('a 1 TB SSD gets larger buckets, and costs memory only where it is used', () => {
    const { run, pool, simulation, report } = poolFixture({
      'pool.members': 'ssd:1T',
      'pool.bucket_size': '256k',
      'workload.requests': '600',
    });
    run('play 300; powercut; play 300');
    const { superblock, stream } = pool().member(0).state;
    expect(superblock).toMatchObject({ buckets: 2 ** 20, bucketSectors: 2048 });
    expect(stream.length).toBeLessThan(1000);
    expect([report().errors, report().mismatches, fsckOf(simulation)]).toEqual([0, 0, []]);
  });

  test('only members that have a persistent cache are held to its size', () => {
    const changes = { ...IDLE, 'disk.cache_size': '64k' };
    expect(() => poolFixture(changes)).not.toThrow();
    expect(() => poolFixture({ ...changes, 'pool.members': 'drive-managed' })).toThrow('at least 2 bands');
  });
});
