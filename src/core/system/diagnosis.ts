// Conditions that real users report and cannot explain. Each has a case that shows its cause and a remedy.

import type { Levels } from './figures.ts';

export interface Diagnosis {
  /** The name of its case. */
  case: string;
  text: string;
}

/** What the host has seen of a run. */
export interface Symptoms {
  bytesRead: number;
  bytesWritten: number;
  /** The longest that a volume has held a request back, and the longest that a request has taken. */
  longestWaitUs: number;
  longestLatencyUs: number;
  /** The levels at even steps of time. */
  history: { stepUs: number; samples: Levels[] };
}
