// The page's state. The simulation's own state lives in the worker; here is only its latest frame.

import { create } from 'zustand';
import type { PanelName } from '../../classroom/panel-names.ts';
import { DEFAULT_HISTORY_BYTES } from '../../core/debug/snapshots.ts';
import type { DecodedJobs } from '../../core/scenario/job-scenario.ts';
import { WHOLE_VIEW, type Frame, type ViewOptions } from '../../worker/frame.ts';
import type { Playback } from '../../worker/playback/playback-service.ts';
import type { OpenedJob } from '../../worker/projects/open-job.ts';
import type { RunInfo } from '../../worker/projects/run-info.ts';
import type { SystemView } from '../../worker/systems.ts';

export type Theme = 'light' | 'dark';

/** The tools on the rail that every system has. Links hold these names. */
export const SHARED_TABS = [
  'Setup',
  'Devices',
  'Console',
  'Debug',
  'Policy',
  'Compare',
  'Sweep',
  'Recovery',
] as const;
export type SharedTab = (typeof SHARED_TABS)[number];
/** One of those, or one that a system brings. */
export type Tab = SharedTab | (string & {});

/** It takes the place of the run. */
export function isFullView(tab: Tab | null): boolean {
  return tab === 'Compare' || tab === 'Sweep';
}

export type JobRequest = Extract<OpenedJob, { kind: 'job-needs' }>;

export interface BuilderStart {
  /** A fio job file that was opened. */
  job?: DecodedJobs & { name: string };
  /** One that cannot be read yet. */
  request?: JobRequest;
}

export interface PageState {
  /** These two always belong to the same run. */
  info: RunInfo | null;
  frame: Frame | null;
  playback: Playback;
  view: ViewOptions;
  theme: Theme;
  /** The title of the panel that fills the centre. */
  enlarged: string | null;
  /** What the column on the left shows. */
  tab: Tab | null;
  /** The console's commands, after "> ", and their answers. */
  transcript: string[];
  /** What the file browser's last action said. */
  fileAnswer: string;
  /** What went wrong last. */
  problem: string | null;
  /** What the user should know of the file that was opened last. */
  note: string | null;
  /** An error in the worker that no call was waiting for. */
  crash: string | null;
  busy: string | null;
  /** The files of the trace whose preview is open. */
  traceFiles: File[] | null;
  builder: BuilderStart | null;
  /** While “Start from my machine” is open: the files that it was opened with, if any. */
  machineFiles: File[] | null;
  /** The tab at which the classroom's dialog is open. */
  classroom: string | null;
  /** A lesson's file that has been dropped or opened. */
  lessonFile: File | null;
  isPresenting: boolean;
  /** In a frame: the panels that are shown. */
  embed: PanelName[] | null;
}

export const usePage = create<PageState>(() => ({
  info: null,
  frame: null,
  playback: { speed: 10, explain: true, historyBytes: DEFAULT_HISTORY_BYTES },
  view: { ...WHOLE_VIEW, topics: ['reuse', 'btree', 'gc', 'disk', 'files'], showsSysfs: false },
  theme: 'light',
  enlarged: null,
  tab: null,
  transcript: [],
  fileAnswer: '',
  problem: null,
  note: null,
  crash: null,
  busy: null,
  traceFiles: null,
  builder: null,
  machineFiles: null,
  classroom: null,
  lessonFile: null,
  isPresenting: false,
  embed: null,
}));

/** For components that are shown only once a run is open. */
export function useRun<T>(select: (run: { frame: Frame; info: RunInfo }) => T): T {
  return usePage(({ frame, info }) => {
    if (!frame || !info) throw new Error('No run is open.');
    return select({ frame, info });
  });
}

/** A system's part of the frame. It is undefined while another system runs. */
export function useSystemView<Name extends SystemView['name']>(
  name: Name,
): Extract<SystemView, { name: Name }> | undefined {
  return useRun(({ frame: { system } }) =>
    system.name === name ? (system as Extract<SystemView, { name: Name }>) : undefined,
  );
}
