// Settings that are each fine alone, but not together. A problem is pinned on the one to change.

import { messageOf } from '../base/errors.ts';
import { formatBytes, formatCount, KIB, SECTOR_BYTES, spellSize } from '../base/units.ts';
import { MAX_BUCKETS, MIN_BLOCKS_PER_BUCKET, MIN_BUCKETS } from '../bcache/format/layout.ts';
import { MAX_BANDS } from '../disk/emulator/edi-contents.ts';
import { bandsFor, frontOf, isAppendOnly, outerTrackBytes, showsBands } from '../disk/settings.ts';
import { placements } from '../policy/placement.ts';
import type { NewMember } from '../pool/membership.ts';
import { diskSettingsOf, membershipRules, membersOf, poolRules } from '../pool/sizing.ts';
import { BLOCK_BYTES, LIMITS, MAX_BLOCKS } from '../shingledfs/format/layout.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';
import type { TraceSummary } from '../workload/packed-trace.ts';
import type { Demand } from '../workload/workload.ts';
import type { Problem, Rule, Scenario } from './scenario.ts';
import { demandOf, diskCountOf, fsShapeOf, volumeBytesOf } from './sizing.ts';
import { generatorRules, phaseRules, traceRules } from './workload-conflicts.ts';

const MAX_BANDS_IN_ALL = 4 * MAX_BANDS;

/** What the user's files fix. */
export interface Givens {
  trace: TraceSummary | null;
  /** The sizes in bytes of the volumes of imported images. */
  imageVolumes: number[] | null;
}

function cacheRules({ cache }: Scenario, volumeBytes: number, hasImages: boolean): Rule[] {
  const buckets = Math.floor(cache.size / cache.bucket_size);
  const sized = `that is ${formatCount(buckets)} buckets of ${spellSize(cache.bucket_size)}`;
  return [
    [
      buckets < MIN_BUCKETS,
      'cache.size',
      `${sized}; it takes at least ${MIN_BUCKETS}, or ${spellSize(MIN_BUCKETS * cache.bucket_size)}`,
    ],
    [
      buckets > MAX_BUCKETS,
      'cache.size',
      `${sized}, and the limit is ${formatCount(MAX_BUCKETS)}; use larger buckets`,
    ],
    [
      cache.bucket_size < MIN_BLOCKS_PER_BUCKET * cache.block_size,
      'cache.bucket_size',
      `a bucket must hold at least ${MIN_BLOCKS_PER_BUCKET} blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      !hasImages && volumeBytes % cache.block_size !== 0,
      'volume.size',
      `it must be a whole number of blocks of ${spellSize(cache.block_size)}`,
    ],
    [
      cache.cutoff_writeback > cache.cutoff_writeback_sync,
      'cache.cutoff_writeback',
      'it must not be above cutoff_writeback_sync',
    ],
    [
      cache.writeback_rate_fp_term_low >= cache.writeback_rate_fp_term_mid ||
        cache.writeback_rate_fp_term_mid >= cache.writeback_rate_fp_term_high,
      'cache.writeback_rate_fp_term_mid',
      'it must lie strictly between the low and the high term',
    ],
  ];
}

function diskRules(disk: Scenario['disk'], volumeBytes: number, disks: number): Rule[] {
  const front = frontOf(disk);
  const trackBytes = outerTrackBytes(disk);
  const smallestBand = Math.min(disk.band_size, (disk.inner_track_size || trackBytes) * disk.tracks_per_band);
  const isZoned = front === 'host-managed' || front === 'host-aware';
  const hasCache = front === 'persistent-cache' || front === 'set-associative' || front === 'host-aware';
  const blockBytes = showsBands(disk) ? disk.block_size : 4 * KIB;
  const platterBytes =
    front === 'log' ? volumeBytes / (1 - disk.spare) : volumeBytes + (hasCache ? disk.cache_size : 0);
  const bands = bandsFor(disk, volumeBytes);
  return [
    [
      disk.band_size % blockBytes !== 0,
      'disk.band_size',
      `it must be a whole number of blocks of ${spellSize(blockBytes)}`,
    ],
    [hasCache && disk.band_size < 4 * KIB, 'disk.band_size', 'a cache band must be at least 4k'],
    [
      platterBytes / smallestBand > MAX_BANDS,
      'disk.band_size',
      `a disk of ${formatBytes(platterBytes)} would have more than ${formatCount(MAX_BANDS)} bands; use larger ones`,
    ],
    [
      platterBytes / smallestBand <= MAX_BANDS && (disks * platterBytes) / smallestBand > MAX_BANDS_IN_ALL,
      'disk.band_size',
      `${disks} disks would have more than ${formatCount(MAX_BANDS_IN_ALL)} bands in all; use larger ones`,
    ],
    [
      volumeBytes <= 0 || volumeBytes > MAX_VOLUME_BYTES,
      'disk.bands',
      `the volume must have some sectors, and at most ${formatBytes(MAX_VOLUME_BYTES)}`,
    ],
    [
      disk.inner_track_size > trackBytes,
      'disk.inner_track_size',
      `it must not be larger than an outer track, ${formatBytes(trackBytes)}`,
    ],
    [disk.seek_min > disk.seek_max, 'disk.seek_min', 'it must not be above seek_max'],
    [
      hasCache && front !== 'set-associative' && bandsFor(disk, disk.cache_size) < 2,
      'disk.cache_size',
      `the persistent cache needs at least 2 bands, or ${spellSize(2 * disk.band_size)}`,
    ],
    [
      isZoned && disk.conventional_bands >= bands,
      'disk.conventional_bands',
      `the disk has ${formatCount(bands)} zones, and at least one must be sequential`,
    ],
  ];
}

export function memberDiskRules(scenario: Scenario, { kind, buckets, bucketSectors }: NewMember): Rule[] {
  return kind === 'ssd'
    ? []
    : diskRules(diskSettingsOf(scenario, kind), buckets * bucketSectors * SECTOR_BYTES, 1);
}

/** A pool's disks are of its members' kinds, whatever `disk.kind` says. */
function pooledRules(scenario: Scenario, volumeBytes: number, volumes: number, isUnderWay: boolean): Rule[] {
  const members = membersOf(scenario, volumes * volumeBytes);
  const own = [...poolRules(scenario, members), ...(isUnderWay ? [] : membershipRules(scenario, members))];
  const ofDisks = [
    ...diskRules(diskSettingsOf(scenario, 'conventional'), volumeBytes, volumes),
    ...members.flatMap((member) => memberDiskRules(scenario, member)),
  ].filter(([isBroken]) => isBroken);
  return [...own, ...ofDisks.slice(0, 1)];
}

function fsRules(scenario: Scenario, volumeBytes: number): Rule[] {
  const { fs, disk, cache } = scenario;
  const shape = fsShapeOf(scenario, volumeBytes, placements[disk.placement]);
  const isOutside = (name: keyof typeof LIMITS): boolean =>
    shape[name] < LIMITS[name][0] || shape[name] > LIMITS[name][1];
  return [
    [cache.enabled, 'cache.enabled', 'ShingledFS lies straight on its disk, with no bcache'],
    [
      frontOf(disk) !== 'strict-append' && disk.kind !== 'conventional',
      'disk.kind',
      'ShingledFS needs strict-append with no layer, or conventional for comparison',
    ],
    [disk.band_size % BLOCK_BYTES !== 0, 'disk.band_size', 'it must be a whole number of blocks of 4k'],
    [
      isOutside('dataBands') || shape.dataBands * shape.blocksPerBand > MAX_BLOCKS / 2,
      'disk.bands',
      `ShingledFS takes ${LIMITS.dataBands.map(formatCount).join(' to ')} bands, and at most 4 TiB`,
    ],
    [
      isOutside('inodes'),
      fs.inodes ? 'fs.inodes' : 'fs.file_size',
      `that makes ${formatCount(shape.inodes)} inodes, and there can be ${LIMITS.inodes.map(formatCount).join(' to ')}`,
    ],
    [
      fs.file_size > Math.min(fs.cache_size, volumeBytes, 1000 * disk.band_size),
      'fs.file_size',
      'a file must fit the buffer cache, the volume and 1,000 bands',
    ],
  ];
}

function workloadRules(scenario: Scenario, { trace, imageVolumes }: Givens, demand: Demand | null): Rule[] {
  const { cache, phases } = scenario;
  const volumes = imageVolumes ?? [
    ...new Array<number>(diskCountOf(scenario, demand)).fill(volumeBytesOf(scenario, demand)),
    ...new Array<number>(cache.enabled ? cache.flash_volumes : 0).fill(cache.flash_size),
  ];
  if (!demand) return generatorRules(scenario, volumes);
  return trace ? traceRules(scenario, demand, volumes) : phaseRules(phases, volumes);
}

/** In a run that `isUnderWay`, a pool may have other members than its scenario lists. */
export function findConflicts(
  scenario: Scenario,
  givens: Givens = { trace: null, imageVolumes: null },
  { isUnderWay = false }: { isUnderWay?: boolean } = {},
): Problem[] {
  const { cache, disk } = scenario;
  const hasImages = givens.imageVolumes !== null;
  let demand: Demand | null;
  try {
    demand = demandOf(scenario, givens.trace);
  } catch (error) {
    return [{ path: 'workload.trace_devices', message: messageOf(error) }];
  }
  const volumeBytes = volumeBytesOf(scenario, demand);
  const rules: Rule[] = [
    ...workloadRules(scenario, givens, demand),
    [
      disk.count === 0 && !(cache.enabled && cache.flash_volumes > 0),
      'disk.count',
      'with no flash-only volume there must be a disk',
    ],
    [
      hasImages && (!cache.enabled || showsBands(disk) || frontOf(disk) === 'log'),
      'disk.kind',
      'imported images need bcache, on a disk whose sectors have fixed places: conventional, or a layer other than log',
    ],
    [
      cache.enabled &&
        isAppendOnly(disk) &&
        showsBands(disk) &&
        (disk.kind === 'strict-append' || disk.conventional_bands === 0),
      'disk.host_layer',
      'the disk would refuse bcache’s superblock, at sector 8, as an unaligned write (21/04); choose a layer to put between them',
    ],
    ...(scenario.cache.enabled ? cacheRules(scenario, volumeBytes, hasImages) : []),
    ...(scenario.fs.enabled ? fsRules(scenario, volumeBytes) : []),
    ...(scenario.pool.enabled
      ? pooledRules(scenario, volumeBytes, diskCountOf(scenario, demand), isUnderWay)
      : diskRules(disk, volumeBytes, diskCountOf(scenario, demand))),
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, path, message]) => ({ path, message }));
}
