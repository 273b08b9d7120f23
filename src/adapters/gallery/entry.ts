// What the gallery knows about each of its policies.

import type { MetricName } from '../../core/debug/metrics.ts';
import type { Changes } from '../../core/system/scenario.ts';

/** A small scenario, played once with the policy and once without it. */
export interface Contest {
  preset: string;
  /** For both runs, as --set takes them. */
  changes: Changes;
  /** The run without the policy, and any further changes that only it has. */
  baseline: { title: string; changes: Changes };
  /** The figure on which the policy wins or loses. */
  metric: MetricName;
  why: string;
}

export interface GalleryEntry {
  /** As in `--policy gallery:NAME`. */
  name: string;
  title: string;
  /** What it decides. */
  kind: 'placement' | 'writeback' | 'admission';
  summary: string;
  /** Null if it follows no paper. */
  paper: string | null;
  /** How it differs from the paper, or what else to know before trusting its figures. */
  differences: string[];
  source: string;
  shines: Contest;
  loses: Contest;
}
