// What a storage system brings to the page. The rest of the page knows a system only through this interface.
// A system's folder may use the shared panels and pictures, so those that it uses must not import the list of systems.

import type { ComponentType } from 'react';
import type { PanelName } from '../../classroom/panel-names.ts';
import type { Topic } from '../../core/base/event-topics.ts';
import type { DecisionKind } from '../../core/debug/decisions.ts';
import type { Figures } from '../../core/report/report.ts';
import type { Scenario, SimEvent } from '../../core/systems.ts';
import type { VariantFrame } from '../../worker/compare/compare-service.ts';
import type { Fact } from '../../worker/inspect/inspection.ts';
import type { Glossary } from '../classroom/terms.ts';
import type { ChartSpec } from '../panels/charts/charts.ts';
import type { RecoverySteps, Sentence } from '../panels/log/sentences.ts';
import type { LegendItem } from '../shared/Legend.tsx';

export interface VariantPictureProps {
  variant: VariantFrame;
  letter: string;
  /** What it chose, at the request where it parts from another variant. */
  victim: { kind: DecisionKind; id: number } | null;
  /** The table of that choice shares the card. */
  isCramped: boolean;
}

export interface ScenarioGroup {
  title: string;
  /** Explains the terms that its scenarios share. */
  introduction: string;
  /** By the names of the presets. */
  scenarios: Record<string, { shows: string; lookFor: string }>;
}

export interface PageSystem {
  /** Its name in the core's list. */
  name: string;
  /** What the scenario picker says of its presets. Without it, they are listed by their titles. */
  scenarioGroups?: ScenarioGroup[];

  /** Its panels under the workload, from the top. Its CSS may give their shares of the room, as `shell/stage.css` says. */
  rows: ComponentType[][];
  /** Those that a lesson or an embedding page can ask for. One with the name of a shared panel takes its place. */
  panels?: Partial<Record<PanelName, ComponentType>>;
  /** Fetches the code that its panels load only when they need it. */
  loadLaterParts?(): Promise<unknown>;
  /** Its tools on the rail. Links hold their names. */
  tabs?: Record<string, ComponentType>;
  /** Its part of the Devices tab. Without it, each volume is shown as one disk. */
  Devices?: ComponentType;

  /** For the events that every system has, and for its own. */
  sentenceOf(event: SimEvent): Sentence;
  recoverySteps?: RecoverySteps;
  /** The buttons over the event log. */
  topics: Topic[];
  /** A new project starts with the disks' events switched off. */
  hidesDiskEvents?: boolean;
  /** They follow the charts that every run has. */
  charts: ChartSpec[];
  /** Its terms, which are explained whichever system runs. */
  glossary?: Glossary;

  /** What the inspector shows while nothing is selected. */
  summary: {
    opening: string;
    /** Completes "Click … to look inside." */
    clickable: string;
    /** They follow the facts about the requests. */
    facts: (figures: Figures) => Fact[];
  };
  workload?: {
    /** What the colours of the requests mean. Without it, all go the same way. */
    legend?: LegendItem[];
    /** Completes "None: use the console, or …". Without it, the reader is told to click a band. */
    byHand?: string;
  };

  /** The variants that Compare offers, besides those of the disk, and how it shows them. */
  compare?: {
    /** Without it, a card shows the bands of the first disk. */
    Picture?: ComponentType<VariantPictureProps>;
    legend?: LegendItem[];
    /** The paths of its settings that name a built-in policy. */
    policies?: string[];
    /** The paths of other settings whose choices are worth comparing. */
    modes?: string[];
    /** Changes that take the system away, each with its name. */
    baselines?: Record<string, string>;
  };
  /** The axes of the first sweep, each as PATH=A,B,C. One that is left out varies the disk. */
  sweep?(scenario: Scenario): { size?: string; policy?: string };
  /** Sentences under the table of a policy's choice, about the facts of the candidates in it. */
  choiceNotes?(facts: Partial<Record<string, number>>[]): string[];
}
