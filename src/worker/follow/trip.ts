// The trip of one request, as the page draws it: a map of stations, and the stops that a marker makes on it.

import type { Selection } from '../inspect/selection.ts';
import type { TimePart } from '../questions/time-breakdown.ts';

/** `mover` is background work that copies data from the SSD to the disk, and `staging` is the persistent cache. */
export type StationId =
  | 'host'
  | 'decision'
  | 'bucket'
  | 'journal'
  | 'btree'
  | 'mover'
  | 'buffer'
  | 'queue'
  | 'memory'
  | 'staging'
  | 'band';

export interface Station {
  id: StationId;
  title: string;
  column: number;
  row: number;
  /** The device that it is a part of. */
  device?: string;
}

export type Link = [StationId, StationId];

export interface TripMap {
  stations: Station[];
  links: Link[];
}

/** A copy that stays at a station. All but the last are colours of the theme. `unsaved` is a key that is only in memory. */
export type Copy = 'dirty' | 'clean' | 'dead' | 'destroyed' | 'journal' | 'btree' | 'unsaved';

/** What the marker carries. A read has no data on its way down, and the answer to a write has none on its way up. */
export type Cargo = 'question' | 'answer' | 'key' | 'dirty' | 'clean';

export interface Mark {
  /** This request's own numbers. */
  note?: string;
  copy?: Copy | null;
}

export interface Stop {
  /** The stations that the marker passes. It stops at the last. */
  way: StationId[];
  /** Null if something happens there and nothing travels. */
  cargo: Cargo | null;
  text: string;
  timeUs: number;
  /** The run's moment just after it. */
  moment: number;
  /** Whether the host already has its answer. */
  isLater: boolean;
  /** A word or two on why it happens. */
  cause?: string;
  /** A way that it could have taken from here, and does not. */
  shuns?: Link;
  /** What it changes at each station. */
  marks?: Partial<Record<StationId, Mark>>;
  about?: Selection;
}

export interface Trip extends TripMap {
  request: number;
  title: string;
  startUs: number;
  latencyUs: number;
  times: TimePart[];
  stops: Stop[];
  /** Otherwise it ends with the host's answer. */
  isWhole: boolean;
}
