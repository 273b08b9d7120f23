// A pool's members, damage to its data, and the two checks that find it.

import { InputError } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { randomBelow, randomBytes } from '../base/random.ts';
import { formatSectors, plural, SECTOR_BYTES } from '../base/units.ts';
import { byteRun } from '../media/payload.ts';
import type { Commands } from '../system/command.ts';
import type { Run } from '../system/run.ts';
import type { Words } from '../system/words.ts';
import { changeAlloc, keysOfMember } from './alloc/buckets.ts';
import { capacityOf } from './alloc/capacity.ts';
import { shortSectors } from './data/move.ts';
import { startScrub } from './data/scrub.ts';
import { liveCopies, lostExtents } from './extents.ts';
import type { Member } from './member.ts';
import { setStatus } from './membership.ts';
import { nodePointers } from './recovery/check-allocation.ts';
import { repairAllocation } from './recovery/recovery.ts';
import { parseMember } from './settings.ts';
import type { PoolStack } from './stack.ts';

function onPool(simulation: Run<PoolStack>, work: (stack: PoolStack) => string[]): string[] {
  const lines = simulation.operate(() => {
    const stack = simulation.stack;
    return stack.pool.state.status === 'running' ? stack.pool.run(() => work(stack)) : undefined;
  });
  simulation.rewire();
  const { failure } = simulation.stack.pool.state;
  return lines ?? [`error: ${failure ? `the pool has stopped: ${failure}` : CUT_SHORT}`];
}

/** It is looked up only when the command runs, since a recovery may come first. */
function memberNamed(words: Words): (stack: PoolStack) => Member {
  const name = words.take('the member').toLowerCase();
  return ({ pool: { members } }) => {
    const found = members.find((member) => member.name === name);
    if (found) return found;
    throw new InputError(`the members are ${members.map((member) => member.name).join(', ')}`);
  };
}

function usage({ pool }: PoolStack): string[] {
  const short = pool.state.status === 'running' ? shortSectors(pool) : 0;
  return [
    ...pool.members.map(({ name, state: { superblock, status, sectors, counts } }) => {
      const { kind, label, buckets, bucketSectors } = superblock;
      const held = Object.entries(sectors).map(([type, count]) => `${formatSectors(count)} ${type}`);
      return `${name} ${label} ${kind} ${formatSectors(buckets * bucketSectors)} ${status}: ${held.join(', ')}, ${plural(counts.free, 'free bucket')}`;
    }),
    `${formatSectors(pool.state.storedSectors)} stored of ${formatSectors(capacityOf(pool).sectors)}`,
    ...(short > 0
      ? [
          `${formatSectors(short)} has too few replicas; the pool makes more as soon as another member has room`,
        ]
      : []),
  ];
}

/** Behind the pool's back, and with no error from the device. */
function corrupt(stack: PoolStack, member: Member, bucket: number | null): string[] {
  const { pool } = stack;
  const all = [
    ...pool.trees.extents.list().flatMap((key) => liveCopies(pool, key)),
    ...(bucket === null ? [] : nodePointers(pool)),
  ];
  const copies = all.filter(
    (pointer) =>
      pointer.member === member.index && (bucket ?? member.bucketOf(pointer)) === member.bucketOf(pointer),
  );
  if (copies.length === 0 || member.hasFailed) throw new InputError('no live data is there');
  const { sector: first, skip, gen } = copies[randomBelow(pool.world.random, copies.length)];
  const [sector, disk] = [first + skip, stack.diskAt(member.index)];
  // Data in the drive's memory cannot be spoilt on the platter.
  disk?.controller.drain(pool.world.clock.nowUs);
  if (disk && disk.stagedIn(sector) >= 0)
    throw new InputError('it still waits in the disk’s persistent cache; try again later');
  stack
    .storeOf(member.index)
    .write(disk?.homeOf(sector) ?? sector, [byteRun(randomBytes(pool.world.random, SECTOR_BYTES))]);
  pool.record.damage.push({ member: member.index, sector, gen });
  return [`ok: sector ${sector} of ${member.name} was spoilt behind the pool’s back`];
}

export function fsckPool(simulation: Run<PoolStack>): string[] {
  return onPool(simulation, ({ pool }) => {
    const [faults, lost] = [
      repairAllocation(pool),
      lostExtents(pool).reduce((sum, { size }) => sum + size, 0),
    ];
    if (lost > 0)
      return [...faults, `no copy is left of ${formatSectors(lost)}; write or discard it`].map(
        (fault) => `fault: ${fault}`,
      );
    return faults.length > 0
      ? [
          ...faults.map((fault) => `fault: ${fault}`),
          `ok: ${plural(faults.length, 'key')} rebuilt from the extents`,
        ]
      : ['clean'];
  });
}

export const POOL_COMMANDS: Commands<PoolStack> = {
  member: {
    usage: 'member [add KIND:SIZE:LABEL:DURABILITY | evacuate|resume|fail devN | remove devN [force]]',
    help: 'list the pool’s devices, or add, empty (evacuate), resume, fail or remove one',
    isPassive: (line) => /^\s*member\s*$/i.test(line),
    parse(words, { simulation }) {
      if (words.isEmpty) return () => usage(simulation.stack);
      const action = words.oneOf('the action', ['add', 'evacuate', 'resume', 'fail', 'remove']);
      if (action === 'add') {
        const spec = parseMember(words.take('KIND:SIZE'));
        return () => onPool(simulation, (stack) => [`ok: ${stack.add(spec)}`]);
      }
      const [memberOf, force] = [memberNamed(words), action === 'remove' && words.accept('force')];
      return () =>
        onPool(simulation, (stack) => {
          const member = memberOf(stack);
          if (action === 'fail') stack.fail(member);
          else if (action === 'remove') stack.remove(member, force);
          else setStatus(stack.pool, member, action === 'resume' ? 'working' : 'evacuating');
          return ['ok'];
        });
    },
  },
  corrupt: {
    usage: 'corrupt devN [BUCKET | alloc]',
    help: 'damage one sector of live data without telling the pool; alloc falsifies a bucket’s count instead',
    parse(words, { simulation }) {
      const [memberOf, isAlloc] = [memberNamed(words), words.accept('alloc')];
      const bucket = words.isEmpty || isAlloc ? null : words.number('BUCKET');
      return () =>
        onPool(simulation, (stack) => {
          if (!isAlloc) return corrupt(stack, memberOf(stack), bucket);
          const key = keysOfMember(stack.pool.trees.alloc, memberOf(stack).index).find(
            ({ type, dirty }) => type === 'btree' && dirty > 0,
          );
          if (!key) throw new InputError('it has no btree bucket; try another member');
          changeAlloc(stack.pool, key, { dirty: key.dirty + 1 });
          return ['ok: a bucket’s count is now wrong, and fsck will rebuild it'];
        });
    },
  },
  scrub: {
    usage: 'scrub [background]',
    help: 'read every copy, test it against its checksum, and replace the damaged ones',
    parse(words, { simulation }) {
      const isBackground = words.accept('background');
      return () => {
        const { counts } = simulation.stack.state.record;
        const [before, { powerCuts }] = [{ ...counts }, simulation];
        const started = onPool(simulation, ({ pool }) => (startScrub(pool), ['ok']));
        if (isBackground || started[0] !== 'ok') return started;
        for (let state; (state = simulation.stack.state.pool).scrub && state.status === 'running';)
          simulation.idle(Math.max(0, state.timers.scrub.dueUs - simulation.world.clock.nowUs));
        if (simulation.powerCuts !== powerCuts) return [`error: ${CUT_SHORT}`];
        return [
          `ok: ${plural(counts.badCopies - before.badCopies, 'bad copy', 'bad copies')}, ${plural(lostExtents(simulation.stack.pool).length, 'extent')} lost`,
        ];
      };
    },
  },
};
