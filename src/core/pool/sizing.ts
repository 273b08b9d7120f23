// From the settings of a pool to its members, and what can be wrong with those.

import { formatBytes, formatCount, KIB, SECTOR_BYTES } from '../base/units.ts';
import { diskRules } from '../system/disk-rules.ts';
import type { Rule } from '../system/scenario.ts';
import type { RuleContext } from '../system/system.ts';
import { usableSectors } from './alloc/capacity.ts';
import type { PoolScenario } from './fields.ts';
import { geometryOf, MAX_BUCKETS, MIN_BUCKET_BYTES } from './format/superblock.ts';
import type { NewMember } from './membership.ts';
import { memberName, parseMembers, type MemberSpec } from './settings.ts';

const TARGETS = ['foreground_target', 'background_target', 'promote_target', 'metadata_target'] as const;

/** An SSD that would have too many buckets gets larger ones. */
function bucketBytesOf(
  { pool, disk }: PoolScenario,
  { kind }: Pick<MemberSpec, 'kind'>,
  bytes: number,
): number {
  if (kind !== 'ssd') return disk.band_size;
  let bucketBytes = pool.bucket_size;
  while (Math.floor(bytes / bucketBytes) > MAX_BUCKETS) bucketBytes *= 2;
  return bucketBytes;
}

/** The superblock lies in the one conventional zone. */
export function diskSettingsOf(
  { disk }: PoolScenario,
  kind: PoolScenario['disk']['kind'],
): PoolScenario['disk'] {
  return {
    ...disk,
    kind,
    host_layer: 'none',
    conventional_bands: 1,
    block_size: SECTOR_BYTES,
    inner_track_size: 0,
  };
}

export function memberOf(scenario: PoolScenario, { bytes, ...spec }: MemberSpec, index: number): NewMember {
  const bucketBytes = bucketBytesOf(scenario, spec, bytes);
  return { ...spec, index, ...geometryOf(Math.floor(bytes / bucketBytes), bucketBytes) };
}

/** The smallest member that can hold so much. */
function bytesFor(
  scenario: PoolScenario,
  spec: Pick<MemberSpec, 'kind'>,
  dataBytes: number,
  bucketBytes: number = bucketBytesOf(scenario, spec, 0),
): number {
  let buckets = 1;
  for (let short = dataBytes; short > 0 && buckets <= MAX_BUCKETS;) {
    buckets += Math.ceil(short / bucketBytes);
    short = dataBytes - usableSectors(geometryOf(buckets, bucketBytes), scenario.pool) * SECTOR_BYTES;
  }
  const needsLarger = spec.kind === 'ssd' && buckets > MAX_BUCKETS;
  return needsLarger ? bytesFor(scenario, spec, dataBytes, 2 * bucketBytes) : buckets * bucketBytes;
}

/** Those of the size `auto` hold all the volumes between them, with their replicas. */
export function membersOf(scenario: PoolScenario, volumesBytes: number): NewMember[] {
  const specs = parseMembers(scenario.pool.members);
  const holders = specs.filter(({ bytes, durability }) => bytes === 0 && durability > 0);
  const share = Math.min(1, scenario.pool.data_replicas / holders.length);
  return specs.map((spec, i) =>
    memberOf(scenario, { ...spec, bytes: spec.bytes || bytesFor(scenario, spec, volumesBytes * share) }, i),
  );
}

export function problemOfMember(scenario: PoolScenario, member: NewMember): string | null {
  const bucketBytes = member.bucketSectors * SECTOR_BYTES;
  const name = `${memberName(member.index)}, with buckets of ${formatBytes(bucketBytes)},`;
  if (bucketBytes < MIN_BUCKET_BYTES || bucketBytes % (4 * KIB) !== 0)
    return `${name} needs a disk.band_size of at least 64k, in whole blocks of 4k`;
  if (member.buckets > MAX_BUCKETS)
    return `${name} would have more than ${formatCount(MAX_BUCKETS)} of them; use larger ones`;
  return usableSectors(member, scenario.pool) > 0
    ? null
    : `${name} must have at least ${formatBytes(bytesFor(scenario, member, 1))} for its journal and reserves`;
}

export function memberDiskRules(scenario: PoolScenario, { kind, buckets, bucketSectors }: NewMember): Rule[] {
  return kind === 'ssd'
    ? []
    : diskRules(diskSettingsOf(scenario, kind), buckets * bucketSectors * SECTOR_BYTES, 1, 'the pool');
}

/** A pool's disks are of its members' kinds, whatever `disk.kind` says. */
export function poolRules(scenario: PoolScenario, { volumes, isUnderWay }: RuleContext): Rule[] {
  const members = membersOf(scenario, volumes.count * volumes.bytes);
  const ofMembers = members.map((member): Rule => {
    const problem = problemOfMember(scenario, member);
    return [problem !== null, 'pool.members', problem ?? ''];
  });
  const ofDisks = [
    ...diskRules(diskSettingsOf(scenario, 'conventional'), volumes.bytes, volumes.count),
    ...members.flatMap((member) => memberDiskRules(scenario, member)),
  ].filter(([isBroken]) => isBroken);
  return [...ofMembers, ...(isUnderWay ? [] : membershipRules(scenario, members)), ...ofDisks.slice(0, 1)];
}

/** What the replicas and the targets ask of the members that the pool has when they are set. */
export function membershipRules({ pool }: PoolScenario, members: NewMember[]): Rule[] {
  const durability = members.reduce((sum, member) => sum + member.durability, 0);
  // Members may be added later, under the labels that they get unless they are given one.
  const names = new Set([
    'none',
    'ssd',
    'hdd',
    ...members.flatMap(({ label, index }) => [label, memberName(index)]),
  ]);
  return [
    [
      pool.data_replicas > durability,
      'pool.data_replicas',
      `the members’ durabilities add up to only ${durability}`,
    ],
    ...TARGETS.map((name): Rule => [
      !names.has(pool[name]),
      `pool.${name}`,
      `it is none of ${[...names].join(', ')}`,
    ]),
  ];
}
