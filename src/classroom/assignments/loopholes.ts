// Ways to meet a goal without doing what the teacher had in mind. Those that are never fair are closed by the rules.
// These others are sometimes the very point of an assignment, so the teacher is only told of them.

import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Assignment } from './format.ts';
import { figuresNamedIn, isMet } from './goals.ts';
import type { Replayed } from './replay.ts';
import { startOf } from './rules.ts';

/** More of these is a larger or faster device. */
const HARDWARE =
  /\.(spare|size|cache_size|write_cache_size|read_cache_size|map_entries|gc_reserve|rpm|bandwidth)$/;
const PAUSES = ['workload.think_time', 'workload.burst_pause'];
const DISK_WORK = ['writeAmplification', 'platterBytesPerByteWritten', 'cleanings', 'forcedCleanings'];

/** Whole sentences. `start` is the replay of an untouched hand-in. */
export function loopholesOf(assignment: Assignment, start: Replayed): string[] {
  const { settings, hooks, goals } = assignment;
  const named = figuresNamedIn(assignment);
  const isNamed = (...figures: string[]): boolean => figures.some((figure) => named.includes(figure));
  const isAllowed = (path: string): boolean => settings.some((allowed) => allowed.path === path);
  const unbounded = settings.filter(
    ({ path, max, choices }) => (max ?? choices) === undefined && !isNamed(path),
  );
  const found = goals.flatMap((goal, i) =>
    isMet(goal, start) ? `Goal ${i + 1} is met with no change at all.` : [],
  );
  const forbidden = hooks.length > 0 ? start.hooks?.find((hook) => !hooks.includes(hook)) : undefined;
  if (forbidden)
    found.push(
      `The policy that students start with exports ${forbidden}, which they may not use. They would have to remove it before they could change the rest.`,
    );
  if (goals.length === 0) return found;
  if (settings.length + hooks.length === 0)
    found.push('Students may change nothing, so they cannot work towards a goal.');
  for (const { path } of unbounded) {
    if (HARDWARE.test(path))
      found.push(`${path} has no highest value, so students can simply give themselves a better device.`);
    if (PAUSES.includes(path) && !isNamed('simulatedSeconds'))
      found.push(
        `${path} has no highest value, so students can let the disk rest for as long as they like. Add a condition on the time taken.`,
      );
  }
  if (isAllowed('disk.ignore_flushes'))
    found.push('With disk.ignore_flushes, students can gain speed by leaving data unsafe.');
  if (traitsOf(startOf(assignment)).hasSsd && isNamed(...DISK_WORK) && !isNamed('dirtyBytes'))
    found.push(
      'Students can spare the disk by leaving data on the SSD until the run ends. Add a condition on the dirty data at the end.',
    );
  if (!start.hasFixedRequests && !isNamed('requests'))
    found.push(
      'This workload may send fewer requests to a slower disk. Add a condition on the requests served.',
    );
  return found;
}
