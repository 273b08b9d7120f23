// What the worker sends the page: one summary for each frame, sized by the screen and not by the devices.

import type { EventOf, SimEvent, TimedEvent } from '../core/base/events.ts';
import type { History } from '../core/simulation/history.ts';
import type { Figures } from '../core/simulation/report.ts';
import type { SaveStatus } from '../storage/autosaver.ts';
import type { Topic } from './event-log.ts';
import type { Inspection, Selection } from './inspect/inspection.ts';
import type { BandDetail } from './views/band-detail.ts';
import type { BandsView } from './views/bands.ts';
import type { BtreeView } from './views/btree.ts';
import type { BucketsView } from './views/buckets.ts';
import type { JournalView } from './views/journal.ts';

/** The visible part of a map, as shares of the whole. */
export type Window = [from: number, to: number];

/** What the page is looking at. */
export interface ViewOptions {
  buckets: Window;
  bands: Window;
  topics: Topic[];
  selection: Selection | null;
}

/** An event that playback has stopped to show, and how far through showing it it is. */
export interface Narration {
  event: SimEvent;
  progress: number;
}

export interface Frame {
  /** Goes up whenever another run is opened. */
  run: number;
  playing: boolean;
  timeUs: number;
  requestsDone: number;
  /** Why the run cannot go on. */
  fault: string | null;
  /** Only once the run has ended. */
  stateHash: string | null;
  save: SaveStatus | null;
  figures: Figures;
  /** Oldest first: the sector of each, and its place in ROUTES. */
  recent: { sectors: Float64Array; routes: Uint8Array; last: EventOf<'request-done'> | null };
  cache: { buckets: BucketsView; btree: BtreeView; journal: JournalView } | null;
  bands: BandsView;
  bandDetail: BandDetail;
  history: Pick<History, 'stepUs' | 'samples'>;
  log: (TimedEvent & { id: number })[];
  narration: Narration | null;
  inspection: Inspection | null;
}

/** The buffers of a frame's typed arrays, so that they are handed over and not copied. */
export function buffersOf({ recent, cache, bands, bandDetail }: Frame): ArrayBuffer[] {
  return [recent, cache?.buckets ?? {}, ...bands.groups, bandDetail]
    .flatMap((view): unknown[] => Object.values(view))
    .flatMap((value) => (ArrayBuffer.isView(value) ? (value.buffer as ArrayBuffer) : []));
}
