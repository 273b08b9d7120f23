// All that a pool keeps in memory, as plain data.

import type { PagedArray } from '../base/paged-array.ts';
import type { PolicyStore } from '../base/policy-interface.ts';
import { SECOND } from '../base/units.ts';
import { idleTimer, NEVER, type Timer } from '../base/world.ts';
import type { Lifetimes } from '../policy/placement.ts';
import { createTreeState, type TreeState } from './btree/btree.ts';
import type { Entry } from './format/entry.ts';
import { TREES, type Key, type TreeName, type Update } from './format/keys.ts';
import { POOL_VERSION } from './format/versions.ts';
import type { MemberState } from './member.ts';
import { createPace, type Pace } from './pace.ts';
import { MOST_MEMBERS } from './settings.ts';

/** With no request for so long, the pool counts as idle. */
export const IDLE_US = SECOND;

export interface JournalState extends Pick<Entry, 'seq' | 'lastSeq' | 'clocks' | 'roots'> {
  /** The open entry: for each btree, the latest key at each end. */
  updates: Record<TreeName, Map<number, Update['key']>>;
  bytes: number;
  /** When the nodes were split that no checkpoint has written yet. */
  splitsUs: number[];
}

/** A pass over one member's backpointers, or over the extents. */
export interface Sweep {
  dueUs: number;
  /** Null between passes. */
  cursor: number | null;
  /** Extents that this pass has moved, could not move, and left for later. */
  moved: number;
  stuck: number;
  skipped: number;
  delayUs: number;
}

/** What is kept only for a user's placement. Times are counted in blocks that the host has written. */
export interface PlacingState {
  writtenAt: PagedArray;
  /** For the buckets of stream 0, by position. */
  openedAt: Map<number, number>;
  lifetimes: Lifetimes;
}

/** All that the pool keeps in memory. A power cut loses it. */
export interface PoolState extends PolicyStore {
  placing?: PlacingState;
  status: 'recovering' | 'running' | 'failed';
  failure: string | null;
  /** The version of its members. */
  format: number;
  members: (MemberState | null)[];
  trees: Record<TreeName, TreeState>;
  journal: JournalState;
  /** Sectors of the volumes that hold data. */
  storedSectors: number;
  lastRequestUs: number;
  timers: Record<'journal' | 'reclaim' | 'rebalance' | 'scrub' | 'recovery', Timer>;
  /** One for each member, and then the one over the extents. */
  sweeps: Sweep[];
  rebalancePace: Pace;
  scrub: { cursor: number; sectors: number; badCopies: number } | null;
  recovery: { found: string[]; entries: Entry[] };
}

export function byTree<T>(make: (name: TreeName) => T): Record<TreeName, T> {
  return Object.fromEntries(TREES.map((name) => [name, make(name)])) as Record<TreeName, T>;
}

export function createPoolState(): PoolState {
  const sweep = (): Sweep => ({
    dueUs: NEVER,
    cursor: null,
    moved: 0,
    stuck: 0,
    skipped: 0,
    delayUs: IDLE_US,
  });
  return {
    status: 'recovering',
    failure: null,
    format: POOL_VERSION,
    members: new Array<null>(MOST_MEMBERS).fill(null),
    trees: byTree(createTreeState),
    journal: {
      seq: 1,
      lastSeq: 1,
      clocks: { read: 0, write: 0 },
      roots: [],
      updates: byTree(() => new Map<number, Key>()),
      bytes: 0,
      splitsUs: [],
    },
    storedSectors: 0,
    lastRequestUs: 0,
    timers: {
      journal: idleTimer(),
      reclaim: idleTimer(),
      rebalance: idleTimer(),
      scrub: idleTimer(),
      recovery: idleTimer(),
    },
    sweeps: Array.from({ length: MOST_MEMBERS + 1 }, sweep),
    rebalancePace: createPace(),
    scrub: null,
    recovery: { found: [], entries: [] },
  };
}
