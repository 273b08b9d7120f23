// What the inspector shows of the selected thing, and what lights up with it in the other panels.

import type { BKey } from '../../core/bcache/format/bkey.ts';
import type { SectorRange } from '../../core/disk/disk.ts';
import type { Question } from '../questions/question.ts';
import type { HexRow } from './hex.ts';

export type Selection =
  | { kind: 'bucket'; bucket: number }
  | { kind: 'band'; disk: number; band: number }
  /** A node is known by its place in the tree, so the selection follows it from bucket to bucket. */
  | { kind: 'node'; level: number; end: number }
  | { kind: 'file'; path: string }
  | { kind: 'key'; key: BKey }
  | { kind: 'sector'; volume: number; sector: number };

export interface Fact {
  label: string;
  text: string;
  link?: Selection;
}

export type KeyState =
  | 'live'
  | 'replica'
  | 'cached'
  | 'dirty'
  | 'clean'
  | 'child'
  | 'stale'
  | 'overwritten'
  | 'invalidation'
  | 'check'
  | 'freeing';

export type Row =
  { heading: string } | { range: string; target: string; state: KeyState; link: Selection | null };

export interface Action {
  label: string;
  /** For the console. */
  command: string;
}

export interface Inspection {
  title: string;
  /** One sentence on what it is. */
  summary: string;
  facts: Fact[];
  rows: Row[];
  /** Of rows that are not bcache's keys. */
  columns?: string[];
  lit: {
    buckets: number[];
    bands: number[];
    sectors?: SectorRange[];
    copies?: [member: number, bucket: number][];
  };
  /** Its bytes on the device. */
  hex?: HexRow[];
  actions?: Action[];
  /** Asks for its history. */
  past?: Question;
}

export const MOST_ROWS = 20_000;
