// What the page is looking at, so that a frame holds only that.

import type { Topic } from '../../core/base/event-topics.ts';
import type { Window } from './cells.ts';

export interface PanelOptions {
  buckets: Window;
  bands: Window;
  /** The one in the band panel. */
  disk: number;
  /** The one in the file browser. */
  folder: string;
  topics: Topic[];
  showsSysfs: boolean;
  /** The tool that is open under the policy's editor. */
  policyTool?: string;
  logFilter?: string;
  /** The entry of the policy's arrays whose value is shown. */
  lookUp?: number;
  /** For each kind of map, the policy's array that colours it. */
  shadeBy?: { bucket?: string; band?: string };
}
