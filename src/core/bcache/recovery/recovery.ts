// Registration of a cache set, from its image alone. There is no clean-shutdown mark, so it is always a
// recovery, in four steps: find the journal, load the priorities, walk the btree, replay.

import { visitExtents } from '../../base/extent-map.ts';
import { formatCount, plural } from '../../base/units.ts';
import type { Task, Timer } from '../../base/world.ts';
import { ImageError } from '../../media/image-error.ts';
import { markOfData } from '../alloc/buckets.ts';
import type { CacheSet } from '../cache-set.ts';
import { RECOVERY_PHASES, type RecoveryPhase } from '../events.ts';
import { inodeOf, pointsToBucket, startOf, type BKey } from '../format/bkey.ts';
import { bucketOf } from '../format/layout.ts';
import { readPrioChain } from '../format/prio-set.ts';
import { readUuidTable, retireIfFree } from '../format/uuid-table.ts';
import { markNode } from '../gc/marking.ts';
import { discardedEntries, findJournal, type FoundEntry } from '../image/find-journal.ts';
import { walkTree } from '../image/walk-tree.ts';
import { startAfresh } from './first-registration.ts';

export interface RecoveryState {
  timer: Timer;
  /** What each finished step found. */
  found: string[];
  entries: FoundEntry[];
}

export function createRecoveryState(nowUs: number): RecoveryState {
  return { timer: { dueUs: nowUs }, found: [], entries: [] };
}

export class Recovery implements Task {
  readonly timer: Timer;

  constructor(
    private readonly state: RecoveryState,
    private readonly set: CacheSet,
    private readonly finished: () => void,
  ) {
    this.timer = state.timer;
  }

  private get keys(): BKey[] {
    return this.state.entries.flatMap((entry) => entry.keys);
  }

  step(): void {
    const { state, set } = this;
    const { io, world } = set.context;
    io.begin(world.clock.nowUs);
    if (!set.state.superblock.isFormatted) {
      startAfresh(set);
      return this.finished();
    }
    const phase = RECOVERY_PHASES[state.found.length];
    const found = this.steps[phase]();
    state.found.push(found);
    world.emit?.({ type: 'recovery-step', phase, found });
    if (state.found.length < RECOVERY_PHASES.length) this.timer.dueUs = io.timeUs;
    else this.finished();
  }

  private readonly steps: Record<RecoveryPhase, () => string> = {
    'find-journal': () => this.findJournal(),
    'load-priorities': () => this.loadPriorities(),
    'walk-btree': () => this.walkBtree(),
    replay: () => this.replay(),
  };

  private findJournal(): string {
    const { journal, context } = this.set;
    const { io, layout, magics } = context;
    io.chargeMetadataRead(layout.firstBucket * layout.bucketSectors, layout.bucketSectors);
    const entries = (this.state.entries = findJournal(io.device, this.set.state.superblock, magics));
    const newest = entries[entries.length - 1];
    // Linux goes on in the next bucket. Staying in this one leaves the spare bucket for when it is needed.
    const blocksLeft =
      ((layout.firstBucket + newest.slot + 1) * layout.bucketSectors - newest.sector - newest.sectors) /
      layout.blockSectors;
    Object.assign(journal.state, {
      anchors: newest.anchors,
      seq: newest.seq + 1,
      slot: newest.slot,
      blocksLeft,
      replaying: true,
      isNewestEmpty: newest.keys.length === 0,
    });
    for (const { seq, slot } of entries) {
      journal.state.firstSeq[slot] ||= seq;
      journal.state.newestSeq[slot] = seq;
      journal.pin(seq);
    }
    return `Entry ${formatCount(newest.seq)} is the newest. The last ${plural(entries.length, 'entry is', 'entries are')} needed, with ${plural(this.keys.length, 'key')}.`;
  }

  private loadPriorities(): string {
    const { state, context } = this.set;
    const { io, layout, magics } = context;
    const { anchors } = state.journal;
    const { gen, prio, chain, seq } = readPrioChain(io.device, layout, magics, anchors.firstPrioBucket);
    for (const bucket of chain) io.chargeMetadataRead(bucket * layout.bucketSectors, layout.metaSectors);
    state.buckets.gen.set(gen);
    state.buckets.prio.set(prio);
    Object.assign(state.allocator, { prioChain: chain, prioSeq: seq });
    state.slots = readUuidTable(io.device, anchors.uuidTable);
    return `The generations of ${plural(layout.buckets, 'bucket')} were in bucket ${chain.join(', ')}.`;
  }

  /** Also rebuilds marks and counts, as a GC that rewrites nothing would. */
  private walkBtree(): string {
    const { set, keys } = this;
    const { io, layout, magics, buckets } = set.context;
    const nodes = walkTree({ image: io.device, layout, magics }, buckets.state, {
      anchors: set.state.journal.anchors,
      keys,
    });
    set.state.nodes.byBucket = nodes;
    buckets.clearMarks();
    let liveKeys = 0;
    const inodes = new Set<number>();
    for (const node of nodes.values()) {
      io.chargeMetadataRead(node.key.cacheSector, node.writtenBlocks * layout.blockSectors);
      const survey = markNode(set.context, node);
      if (node.kind !== 'leaf') continue;
      liveKeys += survey.keys - survey.uselessKeys;
      visitExtents(node.keys, 0, Infinity, (start, end, _shift, tag) => {
        set.btree.account(start, end, tag, 1);
        if (set.btree.nodes.isLive(tag)) inodes.add(inodeOf(start));
      });
    }
    for (const key of keys) {
      if (!pointsToBucket(key.kind)) continue;
      buckets.markPointer(bucketOf(layout, key.cacheSector), key.gen, key.sectors, markOfData(key.kind));
      inodes.add(inodeOf(key.end));
    }
    for (const inode of inodes) retireIfFree(set.state.slots, inode);
    set.markUnindexed();
    buckets.countAvailable();
    return `${plural(nodes.size, 'node')} with ${plural(liveKeys, 'live key')} say which buckets are in use.`;
  }

  private replay(): string {
    const { journal, btree, allocator, context } = this.set;
    const count = this.keys.length;
    const hasGap = discardedEntries(this.state.entries) > 0;
    allocator.fillFirstReserves();
    for (const { seq, keys, sector } of this.state.entries.splice(0)) {
      for (const key of keys) {
        // It cannot wait for background work, so it turns the allocator's cycle itself.
        while (!btree.makeRoom(startOf(key), key.end)) {
          if (!allocator.cycleNow())
            throw new ImageError(
              'Journal entry',
              sector,
              `there is no free bucket to replay it into, of ${context.layout.buckets}`,
            );
        }
        btree.insert(key, seq);
      }
      journal.unpin(seq);
    }
    journal.endReplay();
    // The gap is legal only while discard is on, so a new entry stops naming the discarded ones.
    if (hasGap) journal.write('metadata');
    return `${plural(count, 'key')} from the journal went into the leaves again.`;
  }
}
