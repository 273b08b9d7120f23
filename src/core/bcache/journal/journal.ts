// The journal: a ring of buckets that logs the keys of recent writes, so that leaves need not be written
// for every key. A leaf with unwritten keys pins the oldest entry that holds one of them. A bucket can be
// reused once no pin reaches back to it; when the ring is full, the leaves that hold it up are written.

import { MS, SECTOR_BYTES } from '../../base/units.ts';
import { idleTimer, NEVER, wake, type Task, type Timer } from '../../base/world.ts';
import { ImageError } from '../../media/image-error.ts';
import type { SetContext } from '../context.ts';
import type { JournalReason } from '../events.ts';
import { invalidationKey, keyBytes, POINTER_KEY_BYTES, type BKey } from '../format/bkey.ts';
import { encodeJset, JSET_HEADER_BYTES, MAX_JSET_BYTES, type Anchors } from '../format/jset.ts';
import { blocksFor, type Layout } from '../format/layout.ts';

/** Linux has room for this many live entries, and could not replay more. */
const MAX_LIVE_ENTRIES = 32765;

export interface JournalState {
  timer: Timer;
  anchors: Anchors;
  /** The open entry. */
  seq: number;
  keys: BKey[];
  keyBytes: number;
  /** How many hold each entry, oldest entry first. */
  pins: Map<number, number>;
  /** The place in the ring that is being filled. */
  slot: number;
  blocksLeft: number;
  /** For each place in the ring, the entries that it holds; 0 if none. */
  firstSeq: number[];
  newestSeq: number[];
  replaying: boolean;
  /** The newest entry on disk has no keys. */
  isNewestEmpty: boolean;
}

export function createJournalState(layout: Layout): JournalState {
  const none = invalidationKey(0, 0);
  return {
    timer: idleTimer(),
    anchors: { uuidTable: none, root: none, rootLevel: 0, firstPrioBucket: 0 },
    seq: 1,
    keys: [],
    keyBytes: 0,
    pins: new Map(),
    slot: 0,
    blocksLeft: 0,
    firstSeq: new Array<number>(layout.journalBuckets).fill(0),
    newestSeq: new Array<number>(layout.journalBuckets).fill(0),
    replaying: false,
    isNewestEmpty: false,
  };
}

export class Journal implements Task {
  readonly timer: Timer;

  /** `writeLeavesPinning` writes some of the leaves that pin an entry, and says whether there were any. */
  constructor(
    readonly state: JournalState,
    private readonly set: SetContext,
    private readonly writeLeavesPinning: (seq: number) => boolean,
  ) {
    this.timer = state.timer;
  }

  /** The oldest entry that recovery would need. */
  get lastSeq(): number {
    for (const seq of this.state.pins.keys()) return seq;
    return this.state.seq;
  }

  pin(seq: number): void {
    this.state.pins.set(seq, (this.state.pins.get(seq) ?? 0) + 1);
  }

  unpin(seq: number): void {
    const left = (this.state.pins.get(seq) ?? 0) - 1;
    if (left > 0) this.state.pins.set(seq, left);
    else this.state.pins.delete(seq);
  }

  /** Makes sure that the open entry can take one more key. This may write leaves. */
  makeRoom(): void {
    const { state } = this;
    const roomBytes = Math.min(
      MAX_JSET_BYTES,
      state.blocksLeft * this.set.layout.blockSectors * SECTOR_BYTES,
    );
    if (JSET_HEADER_BYTES + state.keyBytes + POINTER_KEY_BYTES > roomBytes) this.write('full');
  }

  /** Adds a key to the open entry, and returns that entry's seq. */
  add(key: BKey): number {
    const { state, set } = this;
    state.keys.push(key);
    state.keyBytes += keyBytes(key);
    wake(this.timer, set.io.timeUs + set.settings.journal_delay_ms * MS);
    return state.seq;
  }

  step(): void {
    this.set.io.begin(this.set.world.clock.nowUs);
    this.write('delay');
  }

  /** Writes the open entry, and returns when it is on disk. */
  write(reason: JournalReason): number {
    const { state } = this;
    const { layout, magics, io, counters, world } = this.set;
    if (state.replaying && state.isNewestEmpty) {
      // A replay writes only anchors, and cannot free the ring. Linux adds an entry each time, so enough
      // cuts in a row would fill it. Writing over the last such entry, one sector, takes no room.
      state.seq--;
      state.blocksLeft++;
    }
    this.reclaim();
    const { seq, keys, anchors, slot } = state;
    const lastSeq = this.lastSeq;
    const bytes = encodeJset({ seq, lastSeq, anchors, keys }, magics);
    const blocks = blocksFor(layout, bytes.length);
    const sector =
      (layout.firstBucket + slot + 1) * layout.bucketSectors - state.blocksLeft * layout.blockSectors;
    const doneUs = io.writeMetadata(sector, blocks * layout.blockSectors, bytes);

    state.blocksLeft -= blocks;
    state.firstSeq[slot] ||= seq;
    state.newestSeq[slot] = seq;
    state.isNewestEmpty = keys.length === 0;
    state.seq++;
    state.keys = [];
    state.keyBytes = 0;
    this.timer.dueUs = NEVER;
    counters.journal_writes++;
    world.emit?.({ type: 'journal-written', seq, lastSeq, keys: keys.length, reason });
    if (!state.replaying) this.reclaim();
    return doneUs;
  }

  /** The distance round the ring from the current bucket to the oldest one that is still needed. */
  private distanceToOldest(): number {
    const { slot, newestSeq } = this.state;
    const lastSeq = this.lastSeq;
    let distance = 1;
    while (distance < newestSeq.length && newestSeq[(slot + distance) % newestSeq.length] < lastSeq)
      distance++;
    return distance;
  }

  /** Sees to it that there is a place for the open entry. */
  private reclaim(): void {
    const { state } = this;
    const { layout, counters } = this.set;
    while (state.seq - this.lastSeq >= MAX_LIVE_ENTRIES) this.releaseOldest();
    if (state.blocksLeft > 0) return;
    // One bucket stays spare in normal running, so that a replay can always write.
    while (this.distanceToOldest() <= (state.replaying ? 1 : 2)) this.releaseOldest();
    state.slot = (state.slot + 1) % layout.journalBuckets;
    state.blocksLeft = layout.bucketSectors / layout.blockSectors;
    state.firstSeq[state.slot] = state.newestSeq[state.slot] = 0;
    counters.reclaimed_journal_buckets++;
  }

  endReplay(): void {
    this.state.replaying = false;
    // If the replay took the spare bucket, give it back before the next cut can need it.
    if (this.state.blocksLeft > 0 && this.distanceToOldest() < 2) {
      while (this.distanceToOldest() < 2) this.releaseOldest();
      this.write('metadata');
    }
    this.reclaim();
  }

  private releaseOldest(): void {
    const { layout, counters } = this.set;
    counters.flush_write++;
    if (!this.writeLeavesPinning(this.lastSeq)) {
      throw new ImageError(
        'Journal',
        layout.firstBucket * layout.bucketSectors,
        'it is too full to be replayed',
      );
    }
  }
}
