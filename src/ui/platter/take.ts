// Slow motion. A seek takes milliseconds and a small write microseconds, so each part of a motion gets the
// time that the eye needs for it. The platter's angle stays true throughout.

import { clamp } from '../../core/base/units.ts';
import type { Motion } from '../../worker/platter/motion.ts';
import { mix } from './moment.ts';

/** How long one turn of the platter is shown for, while the head waits and while data passes. */
export const TURN_MS = 3200;
const BUSY_TURN_MS = 1000;
const LONGEST_MS = 30_000;

interface Part {
  fromUs: number;
  toUs: number;
  ms: number;
}

export interface Take {
  parts: Part[];
  ms: number;
}

function transferMs({ errand, kind }: Motion, turns: number): number {
  if (kind === 'think' || errand === 'records') return 500;
  return errand === 'backup' ? clamp(turns * 500, 1000, 3500) : clamp(turns * BUSY_TURN_MS, 1600, 7000);
}

export function takeOf(motions: Motion[], rotationUs: number): Take {
  const parts: Part[] = [];
  const add = (fromUs: number, toUs: number, msOf: (turns: number) => number): void => {
    if (toUs > fromUs) parts.push({ fromUs, toUs, ms: msOf((toUs - fromUs) / rotationUs) });
  };
  for (const motion of motions) {
    const { startUs, arrivedUs, beginUs, endUs, errand } = motion;
    const turnMs = errand === 'host' || errand === 'stage' ? TURN_MS : TURN_MS / 2;
    // Whole turns in which nothing happens are left out.
    const idleUs = (startUs - (parts.at(-1)?.toUs ?? startUs)) % rotationUs;
    add(startUs - idleUs, startUs, (turns) => turns * turnMs);
    add(startUs, arrivedUs, (turns) => clamp(turns * turnMs, 400, 1500));
    add(arrivedUs, beginUs, (turns) => turns * turnMs);
    add(beginUs, endUs, (turns) => transferMs(motion, turns));
  }
  const ms = parts.reduce((sum, part) => sum + part.ms, 0);
  for (const part of parts) part.ms *= Math.min(1, LONGEST_MS / ms);
  return { parts, ms: Math.min(ms, LONGEST_MS) };
}

/** The time that is shown so far into a take, and how many microseconds then pass in a millisecond. Null past its end. */
export function timeIn({ parts }: Take, ms: number): { timeUs: number; rate: number } | null {
  for (const part of parts) {
    if (ms < part.ms)
      return { timeUs: mix(part.fromUs, part.toUs, ms / part.ms), rate: (part.toUs - part.fromUs) / part.ms };
    ms -= part.ms;
  }
  return null;
}
