// The user's policy at work, as far as the page is looking at it.

import { hooksOf, type HookName } from '../../core/base/policy-interface.ts';
import type { Playhead } from '../../core/debug/story.ts';
import { policyColoursOf, policyStatesOf, type PolicyColours } from '../../core/run/policy-state.ts';
import type { LogView, PolicyLog } from '../playback/policy-log.ts';
import type { Cells } from './cells.ts';
import type { PanelOptions } from './options.ts';
import { memoryViews, type MemoryView } from './policy-memory.ts';
import { shadesOf, type Shade } from './policy-shades.ts';

/** How many lines of the log are sent, and how many entries of an array are looked at. */
const LIMITS = { playing: { lines: 20, entries: 30_000 }, paused: { lines: 200, entries: 500_000 } };

export interface PolicyView {
  hooks: HookName[];
  /** The requests at which it said something. */
  marks: Float64Array;
  /** What it said there. It is empty while the run plays. */
  markTexts: string[];
  log: LogView | null;
  memories: MemoryView[] | null;
  /** What the maps can be coloured by, and the colours that were asked for. */
  colourings: Pick<PolicyColours, 'name' | 'per'>[];
  shades: Shade[];
}

export function policyView(
  { moment, simulation }: Playhead,
  log: PolicyLog,
  options: PanelOptions,
  { isPlaying, bandCells }: { isPlaying: boolean; bandCells: Cells | null },
): PolicyView {
  const { policyTool, logFilter = '', lookUp = 0 } = options;
  const { lines, entries } = isPlaying ? LIMITS.playing : LIMITS.paused;
  const colours = simulation.world.policy.arrays?.length ? policyColoursOf(simulation) : [];
  return {
    hooks: hooksOf(simulation.world.policy),
    marks: log.marks,
    markTexts: isPlaying ? [] : log.markTexts,
    log: policyTool === 'Log' ? log.view(moment, logFilter, lines) : null,
    memories: policyTool === 'Memory' ? memoryViews(policyStatesOf(simulation), entries, lookUp) : null,
    colourings: colours.map(({ name, per }) => ({ name, per })),
    shades: shadesOf(colours, options, bandCells),
  };
}
