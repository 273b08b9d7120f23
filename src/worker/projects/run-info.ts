// What the page is told of a run when it opens.

import type { PolicyParameter } from '../../core/base/policy-interface.ts';
import type { SourceFacts } from '../../core/scenario/conflicts.ts';
import type { Scenario } from '../../core/systems.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';

/** What stays the same through a run, apart from settings that the user changes on the way. */
export interface RunInfo {
  run: number;
  id: string;
  name: string;
  preset: string;
  scenario: Scenario;
  /** Those that the scenario's policy declares. */
  parameters: PolicyParameter[];
  trace: { fileName: string; summary: TraceSummary } | null;
  /** The names of the user's images that it starts from. */
  images: string[];
  imageVolumes: SourceFacts['imageVolumes'];
  /** Null if only playing it will tell. */
  requests: number | null;
  /** It has not been played before, and is to play at once. */
  isNew: boolean;
  /** It is no project: a lesson's run, or one in a frame. */
  isTemporary: boolean;
}
