// The user's policy at work, as far as the page is looking at it.

import type { Playhead } from '../../core/debug/story.ts';
import type { LogView, PolicyLog } from '../playback/policy-log.ts';
import type { PanelOptions } from './options.ts';

const LINES = { playing: 20, paused: 200 };

export interface PolicyView {
  /** The requests at which it said something. */
  marks: Float64Array;
  log: LogView | null;
}

export function policyView(
  { moment }: Playhead,
  log: PolicyLog,
  { policyTool, logFilter = '' }: PanelOptions,
  isPlaying: boolean,
): PolicyView {
  return {
    marks: log.marks,
    log: policyTool === 'Log' ? log.view(moment, logFilter, isPlaying ? LINES.playing : LINES.paused) : null,
  };
}
