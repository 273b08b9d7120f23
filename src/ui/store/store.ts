// The page's state. The simulation's own state lives in the worker; here is only its latest frame.

import { create } from 'zustand';
import type { Playback, RunInfo } from '../../worker/engine.ts';
import type { Frame, ViewOptions } from '../../worker/frame.ts';

export type Theme = 'light' | 'dark';

export interface PageState {
  /** These two always belong to the same run. */
  info: RunInfo | null;
  frame: Frame | null;
  playback: Playback;
  view: ViewOptions;
  theme: Theme;
  /** The title of the panel that fills the centre. */
  enlarged: string | null;
  isSetupOpen: boolean;
  /** What went wrong last. */
  problem: string | null;
  busy: { text: string; share: number | null } | null;
}

export const usePage = create<PageState>(() => ({
  info: null,
  frame: null,
  playback: { speed: 5, explain: true },
  view: { buckets: [0, 1], bands: [0, 1], topics: ['buckets', 'btree', 'gc', 'disk'], selection: null },
  theme: 'light',
  enlarged: null,
  isSetupOpen: false,
  problem: null,
  busy: null,
}));

/** For components that are shown only once a run is open. */
export function useRun<T>(select: (run: { frame: Frame; info: RunInfo }) => T): T {
  return usePage(({ frame, info }) => {
    if (!frame || !info) throw new Error('No run is open.');
    return select({ frame, info });
  });
}
