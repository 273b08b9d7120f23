// A storage system: something that turns devices into volumes. All that the rest of the core knows of a system is in
// this interface and in its stack. docs/architecture.md says how to add one.

import type { DecidingHook } from '../base/details.ts';
import type { TopicTable } from '../base/event-topics.ts';
import type { SharedEvent } from '../base/events.ts';
import type { BreakpointRule } from './breakpoint.ts';
import type { Commands } from './command.ts';
import type { Diagnosis, Symptoms } from './diagnosis.ts';
import type { Field, Value } from './field.ts';
import type { ReportLine } from './figures.ts';
import type { ImageFormat } from './images.ts';
import type { Run } from './run.ts';
import type { Preset, Rule, Setup, SharedScenario, VolumePlan } from './scenario.ts';
import { Stack, type StackPlan } from './stack.ts';
import type { Traits } from './traits.ts';

export interface SsdScores {
  readHitPercent: number;
  bytesWritten: number;
  /** What is still only on the SSD, if the system counts that. */
  dirtyBytes?: number;
}

export interface Cause {
  hook: DecidingHook;
  /** What to say of such an event that came about without asking the hook. */
  unasked?: string;
}

/** What a system's rules may ask besides the scenario. */
export interface RuleContext {
  volumes: VolumePlan;
  hasImages: boolean;
  /** The run has begun, so its devices may no longer be those that the scenario lists. */
  isUnderWay: boolean;
}

export interface System<
  Scenario extends SharedScenario = SharedScenario,
  Built extends Stack = Stack,
  Event = never,
> {
  /** The name of its folder. Stored projects hold it, so it never changes. */
  name: Built['system'];
  /** For messages, such as "this scenario has no …". */
  title: string;
  /** For "… hides any zones", if the title is not a proper name. */
  titleWithArticle?: string;
  /**
   * Its section of a scenario, and of the report. The section's `enabled` switch chooses the system, and its other
   * settings apply only then. The one system without a section runs when no other is chosen.
   */
  section: { name: string; fields: Record<string, Field<Value, Setup<Scenario>>> } | null;
  presets: Preset[];
  /** The name of a preset of its own whose stack has a file system. */
  filesPreset?: string;
  traits(scenario: Scenario): Traits;
  /** Changes the volumes that were asked for into those that it can give. Without it, they stay as they are. */
  planVolumes?(scenario: Scenario, wanted: VolumePlan): VolumePlan;
  /** Settings that are each fine alone, but not together. */
  rules(scenario: Scenario, context: RuleContext): Rule[];

  /** Without a state, the devices are new or imported, and are brought up. */
  build(plan: StackPlan<Scenario, Event>, saved?: Built['state']): Built;
  /** The first takes a stored state from version 1 to 2, the second from 2 to 3, and so on. */
  migrations: ((state: never) => unknown)[];

  commands: Commands<Built>;
  /** The console's `fsck`. */
  check?(run: Run<Built>): string[];
  topics: TopicTable<{ type: string }>;
  /** The mark that one of its own events leaves on the timeline. */
  markOf?(event: SharedEvent | Event): 'gc' | 'split' | null;
  /** By the types of its own events: the decision that may have led to one. */
  causes?: Record<string, Cause>;
  breakpoints?: Record<string, BreakpointRule<SharedEvent | Event>>;

  /** Its section of the report, in words. */
  reportLines?(section: ReturnType<Built['report']>, awaitsRecovery: boolean): ReportLine[];
  /** The CSV columns of its section that the first release did not have. They go after all others. */
  laterColumns?: string[];
  /** For comparing runs, from its section of the report. */
  ssdScores?(section: ReturnType<Built['report']>): SsdScores;
  diagnose?(stack: Built, scenario: Scenario, symptoms: Symptoms): Diagnosis[];
  images?: ImageFormat;
}
