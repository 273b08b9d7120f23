// One round of a persistent cache's cleaner: which band is rewritten with its waiting writes. Any order is safe,
// because the ledger says for each band by itself which records have been merged.

import { assert } from '../../base/errors.ts';
import type { MergeRound, PolicyPart } from '../../base/policy-interface.ts';
import type { DiskWorld } from '../../base/world.ts';
import { oldestFirst } from '../../policy/drive-order.ts';
import { OWN_POLICY, Reasons } from '../../policy/reasons.ts';
import type { Disk } from '../disk.ts';
import type { StagingDiskState } from './staging-disk.ts';
import type { WaitingBand } from './staging-log.ts';

const BLOCK_SECTORS = 8;
const SHOWN = ['reason', 'driveFreeBlocks', 'driveFreeWrites'] as const;
const OVERRULED = 'the persistent cache had no space left, so the oldest band had to go';

export interface Merging {
  disk: Disk;
  memory: StagingDiskState;
  oldest: number;
  reason: MergeRound['reason'];
  /** The head of the log has reached its tail, and no other band would make room. */
  isUrgent: boolean;
}

class Round implements MergeRound {
  explain?: MergeRound['explain'];
  readonly oldest: number;
  readonly reason: MergeRound['reason'];
  readonly blocksPerBand: number;
  readonly driveCacheBlocks: number;
  readonly driveFreeBlocks: number;
  readonly driveFreeWrites: number;
  taken: number | null = null;
  private readonly columns = new Map<string, Float64Array>();

  constructor(private readonly merging: Merging) {
    ({ oldest: this.oldest, reason: this.reason } = merging);
    const room = merging.disk.cacheRoom();
    assert(room, 'only a persistent cache is merged');
    this.blocksPerBand = merging.disk.platter.geometry.bandSectors(this.oldest) / BLOCK_SECTORS;
    this.driveCacheBlocks = room.sectors / BLOCK_SECTORS;
    this.driveFreeBlocks = Math.floor(room.freeSectors / BLOCK_SECTORS);
    this.driveFreeWrites = room.freeEntries;
  }

  private column(name: string, valueOf: (band: WaitingBand) => number): Float64Array {
    const { disk, memory } = this.merging;
    const known = this.columns.get(name);
    if (known) return known;
    const column = new Float64Array(disk.platter.geometry.bands);
    for (const [band, waiting] of memory.staging.waiting) column[band] = valueOf(waiting);
    return (this.columns.set(name, column), column);
  }

  get candidates(): number[] {
    return [...this.merging.memory.staging.waiting.keys()];
  }

  get stagedBlocks(): Float64Array {
    return this.column('stagedBlocks', ({ sectors }) => sectors / BLOCK_SECTORS);
  }

  get writes(): Float64Array {
    return this.column('writes', ({ records }) => records);
  }

  get age(): Float64Array {
    return this.column('age', ({ oldestSeq = 0 }) => this.merging.memory.rewriter.nextSeq - 1 - oldestSeq);
  }

  take(band: number): void {
    this.taken = band;
  }
}

/** Null if the drive is idle, and is to rest. */
export function chooseMerge(world: DiskWorld, part: PolicyPart, merging: Merging): number | null {
  const { detailListener, policy } = world;
  const own = merging.isUrgent ? undefined : policy.merge;
  const round = new Round(merging);
  const reasons = detailListener?.wantsReasons ? new Reasons() : null;
  round.explain = reasons?.explain;
  if (policy.merge && !own) part.say('policy-overruled', 'merge', OVERRULED);
  (own ?? oldestFirst)(round, part);
  const band = round.taken;
  if (band === null) return null;
  assert(merging.memory.staging.waiting.has(band), 'a cleaner takes a candidate');
  detailListener?.note({
    type: 'decided',
    hook: 'merge',
    policy: own ? OWN_POLICY : policy.merge ? 'oldest first (the log was full)' : 'oldest first',
    answer: `band ${band}`,
    ranges: merging.disk.hostRangesOf(band).map(([sector, end]) => ({ sector, sectors: end - sector })),
    grounds: reasons?.grounds(round, SHOWN, [band], (other) => ({
      staged: round.stagedBlocks[other],
      writes: round.writes[other],
      age: round.age[other],
    })),
  });
  return band;
}
