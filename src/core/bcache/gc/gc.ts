// Garbage collection: mark and sweep, one node a step, while requests go on.
//
// It moves no data. It clears every bucket's mark and walks the tree in key order, so that afterwards the
// allocator knows which buckets hold nothing that is needed. On the way it rewrites nodes whose pointers
// are growing too stale for an 8-bit generation, and coalesces nodes that have emptied.

import { MS } from '../../base/units.ts';
import { idleTimer, wake, type Task, type Timer } from '../../base/world.ts';
import { childIndex, type Btree } from '../btree/btree.ts';
import type { BtreeNode, Interior } from '../btree/node.ts';
import type { Reshaper } from '../btree/reshape.ts';
import type { SetContext } from '../context.ts';
import type { GcReason } from '../events.ts';
import type { Layout } from '../format/layout.ts';
import type { Journal } from '../journal/journal.ts';
import { markNode, type Survey } from './marking.ts';

const REWRITE_STALENESS = 10;
const COALESCE_WINDOW = 4;
const PAUSE_US = 100 * MS;
const MIN_NODES_BETWEEN_PAUSES = 100;
/** The processor time charged for marking one key: an assumption of the model. */
const MARK_KEY_US = 0.05;

export interface GcState {
  timer: Timer;
  /** Why a run is wanted or going on; null if none is. */
  reason: GcReason | null;
  /** All keys before this position are marked; −1 between runs. */
  position: number;
  /** The level of the node to visit next. Above 0, it is the node that ends at `position`. */
  level: number;
  sectorsUntilRun: number;
  nodesVisited: number;
  nodesLastRun: number;
}

function sectorsBetweenRuns(layout: Layout): number {
  return Math.floor((layout.buckets * layout.bucketSectors) / 16);
}

export function createGcState(layout: Layout): GcState {
  const sectorsUntilRun = sectorsBetweenRuns(layout);
  return {
    timer: idleTimer(),
    reason: null,
    position: -1,
    level: 0,
    sectorsUntilRun,
    nodesVisited: 0,
    nodesLastRun: 0,
  };
}

export interface GcParts {
  btree: Btree;
  reshaper: Reshaper;
  journal: Journal;
  /** Marks the buckets that are in use though the tree does not say so. */
  markOthers(): void;
  hasRequestsInFlight(): boolean;
  finished(): void;
}

export class Gc implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: GcState,
    private readonly set: SetContext,
    private readonly parts: GcParts,
  ) {
    this.timer = state.timer;
  }

  get running(): boolean {
    return this.state.position >= 0;
  }

  /** How much of the data that triggers the next run has been written, from 0 to 1. */
  get nearness(): number {
    return Math.min(1, 1 - this.state.sectorsUntilRun / sectorsBetweenRuns(this.set.layout));
  }

  hasYetToVisit({ key, level }: BtreeNode): boolean {
    const { state } = this;
    return (
      this.running &&
      (key.end > state.position || (key.end === state.position && state.level > 0 && level >= state.level))
    );
  }

  request(reason: GcReason): void {
    if (this.state.reason) return;
    this.state.reason = reason;
    wake(this.timer, this.set.io.timeUs);
  }

  /** A run is due each time a sixteenth of the cache's size has been written to it. There is no timer. */
  noteWritten(sectors: number): void {
    if ((this.state.sectorsUntilRun -= sectors) < 0) this.request('data-written');
  }

  step(): void {
    const { io, world } = this.set;
    io.begin(world.clock.nowUs);
    if (!this.running) this.start();
    else if (this.state.level <= this.parts.btree.root.level) this.visitNext();
    else return this.finish();
    this.timer.dueUs = io.timeUs;
  }

  private start(): void {
    const { state } = this;
    const { buckets, layout, counters, world } = this.set;
    // Once this run has written the leaves, no entry from before it is pinned. A replay then cannot bring
    // back a dirty key whose bucket this run let go.
    if (this.parts.journal.state.keys.length > 0) this.parts.journal.write('metadata');
    Object.assign(state, {
      position: 0,
      level: 0,
      nodesVisited: 0,
      sectorsUntilRun: sectorsBetweenRuns(layout),
    });
    counters.gc_runs++;
    // A listener can still see the old marks.
    if (state.reason) world.emit?.({ type: 'gc-started', run: counters.gc_runs, reason: state.reason });
    buckets.clearMarks();
  }

  private visitNext(): void {
    const { state } = this;
    const { io, world } = this.set;
    const { ancestors, node } = this.parts.btree.pathTo(
      state.level === 0 ? state.position : state.position - 1,
      state.level,
    );
    const survey = markNode(this.set, node);
    io.waitUntil(io.timeUs + survey.keys * MARK_KEY_US);
    const { keys, uselessKeys } = survey;
    world.emit?.({ type: 'gc-visited', bucket: node.bucket, level: node.level, keys, uselessKeys });
    this.tidy(ancestors, node, survey);

    // A parent is visited after its last child.
    state.position = node.key.end;
    const isLast =
      node.level >= this.parts.btree.root.level ||
      this.parts.btree.pathTo(node.key.end - 1, node.level + 1).node.key.end === node.key.end;
    state.level = isLast ? node.level + 1 : 0;

    const between = Math.max(MIN_NODES_BETWEEN_PAUSES, Math.floor(state.nodesLastRun / 100));
    if (++state.nodesVisited % between === 0 && this.parts.hasRequestsInFlight())
      io.waitUntil(io.timeUs + PAUSE_US);
  }

  private tidy(ancestors: Interior[], node: BtreeNode, survey: Survey): void {
    const { btree, reshaper } = this.parts;
    const parent = ancestors.at(-1);
    if (parent) {
      const end = childIndex(parent, node.key.end - 1) + 1;
      const window = parent.children.slice(Math.max(0, end - COALESCE_WINDOW), end);
      if (
        reshaper.coalesce(
          ancestors,
          window.map((key) => btree.nodes.follow(key)),
        )
      )
        return;
    }
    const isWorthRewriting =
      survey.stalest > REWRITE_STALENESS ||
      survey.uselessKeys * 2 > survey.keys ||
      this.set.settings.gc_always_rewrite;
    if (isWorthRewriting && reshaper.rewrite(ancestors, node)) return;
    // Replaces are not journalled, so they must be on disk before the buckets that they let go are reused.
    if (node.kind === 'leaf') this.set.io.waitUntil(btree.nodes.writeLeaf(node, 'gc'));
  }

  private finish(): void {
    const { state } = this;
    const { buckets, layout, counters, world } = this.set;
    const before = buckets.state.available;
    this.parts.markOthers();
    buckets.countAvailable();
    Object.assign(state, {
      reason: null,
      position: -1,
      nodesLastRun: state.nodesVisited,
      sectorsUntilRun: sectorsBetweenRuns(layout),
    });
    world.emit?.({
      type: 'gc-finished',
      run: counters.gc_runs,
      nodes: state.nodesVisited,
      availableBuckets: buckets.state.available,
      gainedBuckets: buckets.state.available - before,
    });
    this.parts.finished();
  }
}
