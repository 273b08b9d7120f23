// What a storage system brings to the page. The rest of the page knows a system only through this interface.
// A system's folder may use the shared panels and pictures, so those that it uses must not import the list of systems.

import type { Topic } from '../../core/base/event-topics.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Glossary } from '../classroom/Glossed.tsx';
import type { ChartSpec } from '../panels/charts/charts.ts';
import type { RecoverySteps, Sentence } from '../panels/log/sentences.ts';

export interface PageSystem {
  /** Its name in the core's list. */
  name: string;

  /** For the events that every system has, and for its own. */
  sentenceOf(event: SimEvent): Sentence;
  recoverySteps?: RecoverySteps;
  /** The buttons over the event log. */
  topics: Topic[];
  /** They follow the charts that every run has. */
  charts: ChartSpec[];
  /** Its terms, which are explained whichever system runs. */
  glossary?: Glossary;
}
