// What the inspector shows of the selected thing, and what lights up with it in the other panels.

import type { SectorRange } from '../../core/disk/disk.ts';
import type { Question } from '../questions/question.ts';
import type { Selection } from './selection.ts';

export interface Fact {
  label: string;
  text: string;
  /** What the label means. The label shows it on hover, focus or a tap. */
  help?: string;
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

/** A few bytes of a structure on a device, and the field that they hold. */
export type HexRow = { heading: string } | { offset: number; hex: string; label: string };

export interface Action {
  label: string;
  /** For the console. */
  command: string;
}

export interface Inspection {
  title: string;
  /** A sentence or two on what it is. */
  summary: string;
  facts: Fact[];
  rows: Row[];
  /** The headings of the rows, unless they are the keys of a btree. */
  columns?: string[];
  lit: {
    buckets: number[];
    bands: number[];
    sectors?: SectorRange[];
    /** Where several devices have buckets. */
    copies?: [device: number, bucket: number][];
  };
  /** Its bytes on the device. */
  hex?: HexRow[];
  actions?: Action[];
  /** Asks for its history. */
  past?: Question;
}

export const MOST_ROWS = 20_000;
