// The timeline: how far the run has come and has been, what happened where, and its branches.

import { formatCount } from '../../core/base/units.ts';
import { describeAct, MARK_KINDS, type MarkKind } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';

export interface TimelineView {
  moment: number;
  /** In requests. */
  earliest: number;
  furthest: number;
  marks: Record<MarkKind, Float64Array>;
  acts: { request: number; text: string }[];
  /** A name for each. */
  branches: string[];
  branch: number;
  snapshots: number;
  bytes: number;
}

export function timelineView(timeline: Timeline<unknown>): TimelineView {
  const { story, branch, snapshots } = timeline;
  const marks = MARK_KINDS.map((kind) => [
    kind,
    Float64Array.from(branch.marks[kind], ([, played]) => played),
  ]);
  const branches = story.branches.map(({ acts }, i) => {
    const last = acts.at(-1);
    return `${i + 1}: ${last ? `${describeAct(last.act)} at ${formatCount(last.played)}` : 'as it began'}`;
  });
  return {
    moment: story.moment,
    earliest: timeline.earliest,
    furthest: branch.end.played,
    marks: Object.fromEntries(marks) as TimelineView['marks'],
    acts: branch.acts.slice(-200).map(({ played, act }) => ({ request: played, text: describeAct(act) })),
    branches,
    branch: story.branch,
    snapshots: snapshots.all.length,
    bytes: snapshots.bytes,
  };
}
