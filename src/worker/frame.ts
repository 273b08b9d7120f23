// What the worker sends the page: one summary for each frame, sized by the screen and not by the devices.

import type { PolicyParameter } from '../core/base/policy-interface.ts';
import type { Spread } from '../core/measured/spread.ts';
import type { Period, TimedSample } from '../core/report/period.ts';
import type { Figures } from '../core/report/report.ts';
import type { History } from '../core/run/history.ts';
import type { Diagnosis } from '../core/system/diagnosis.ts';
import type { Scenario, SimEvent } from '../core/systems.ts';
import type { SaveStatus } from '../storage/autosaver.ts';
import type { FolderView } from './files/folder-view.ts';
import type { Inspection } from './inspect/inspection.ts';
import type { Selection } from './inspect/selection.ts';
import type { PlatterOptions, PlatterView } from './platter/view.ts';
import type { LogEntry } from './playback/event-log.ts';
import type { Narration } from './playback/narrator.ts';
import type { Fault } from './playback/player.ts';
import type { Question, VictimQuestion } from './questions/question.ts';
import type { SystemView } from './systems.ts';
import type { DiskView } from './views/disk.ts';
import type { MachineView } from './views/machine.ts';
import type { PanelOptions } from './views/options.ts';
import type { PolicyView } from './views/policy.ts';
import type { RecentRequests } from './views/recent.ts';
import type { TimelineView } from './views/timeline.ts';

/** What the page is looking at. */
export interface ViewOptions extends PanelOptions {
  selection: Selection | null;
  /** Absent while no platter is on the screen. */
  platter?: PlatterOptions;
}

/** How a run is first shown. */
export const WHOLE_VIEW: Omit<ViewOptions, 'topics' | 'showsSysfs'> = {
  buckets: [0, 1],
  bands: [0, 1],
  disk: 0,
  folder: '/',
  selection: null,
};

/** A breakpoint is hit by an event, or by a decision, which is told in a sentence. */
export interface Hit {
  text: string;
  cause: SimEvent | string;
  moment: number;
  /** What "Why this one?" asks. */
  question: Question | null;
}

export interface Frame {
  /** Goes up whenever another run is opened. */
  run: number;
  playing: boolean;
  timeUs: number;
  requestsDone: number;
  /** Of a built workload, from 0. */
  phase: number;
  /** As it is at this moment of the run. */
  scenario: Scenario;
  /** Those that the scenario's policy declares. */
  parameters: PolicyParameter[];
  timeline: TimelineView;
  isSeeking: boolean;
  /** Tells one `hit` or `fault` from the next, even at the same moment. */
  stop: number;
  /** The breakpoint that the last move hit. */
  hit: Hit | null;
  lastVictim: VictimQuestion | null;
  policy: PolicyView;
  fault: Fault | null;
  /** Only once the run has ended. */
  stateHash: string | null;
  save: SaveStatus | null;
  figures: Figures;
  /** Of the period that `figures` covers. */
  latencySpread: Spread;
  diagnoses: Diagnosis[];
  recent: RecentRequests;
  /** What only the running system has. */
  system: SystemView;
  disk: DiskView | null;
  platter: PlatterView | null;
  files: FolderView | null;
  machine: MachineView;
  history: Pick<History, 'stepUs' | 'samples'>;
  /** The totals now, and at the two ends of the period that `figures` covers. */
  totals: { latest: TimedSample; reported: Period | null };
  /** The figures of flushes, lag and response time leave out the requests up to this one. */
  untimedRequests: number;
  log: LogEntry[];
  narration: Narration | null;
  inspection: Inspection | null;
}

/** The buffers of a frame's typed arrays, so that they are handed over and not copied. */
export function buffersOf({ recent, system, disk }: Frame): ArrayBuffer[] {
  const parts = Object.values(system).filter((part: unknown) => typeof part === 'object' && part !== null);
  return [recent, ...parts, ...(disk?.bands.groups ?? []), disk?.detail ?? {}]
    .flatMap((view): unknown[] => Object.values(view))
    .flatMap((value) => (ArrayBuffer.isView(value) ? (value.buffer as ArrayBuffer) : []));
}
