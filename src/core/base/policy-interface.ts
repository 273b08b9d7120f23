// The one interface of all policies, built in or a user's. policy-api.d.ts describes it as a user sees it. It is here
// because the world carries the user's policy to every part; the built-in policies, in `policy/`, are written against it.

import type { PagedArray } from './paged-array.ts';
import type * as Api from './policy-api.d.ts';

/** The functions that a policy can export. policy-api.d.ts says what each is for. */
export const HOOK_NAMES = [
  'replace',
  'clean',
  'place',
  'writeback',
  'admit',
  'steer',
  'merge',
  'schedule',
  'onAccess',
  'onOverwrite',
  'onEvict',
] as const;
export type HookName = (typeof HOOK_NAMES)[number];

/** What the simulator gives a hook. The sandbox adds the tools, which it gets from the `PolicyPart`. */
export type Facts<Given> = Omit<Given, keyof Api.Round>;

/** `explain` is absent while no one is looking. */
export type Round<Given> = Facts<Given> & { explain?: Api.Round['explain'] };
export type Question<Given> = Facts<Given> & { explain?: Api.Question['explain'] };

export type ReplacementRound = Round<Api.ReplacementRound> & Pick<Api.Tools, 'memory' | 'random'>;
export type CleaningRound = Omit<Round<Api.CleaningRound>, 'canTake' | 'obstacle'> &
  Pick<Api.Tools, 'random'>;
export type WritebackRound = Round<Api.WritebackRound>;
export type MergeRound = Round<Api.MergeRound>;
export type QueueRound = Round<Api.QueueRound>;
export type BlockFacts = Question<Api.Block>;
export type AdmissionRequest = Question<Api.AdmissionRequest>;
export type IncomingData = Question<Api.IncomingData>;

export type Replacer = (round: ReplacementRound) => void;
export type Cleaner = (round: CleaningRound) => void;

/** What a user's policy keeps in one part of a system. It lies in that part's own state, so it is saved and rewound with it. */
export interface PolicyStore {
  policyMemory?: Record<string, unknown>;
  /** Absent while only replace and clean have kept anything. Their memory alone is not a part of the state hash. */
  policyArrays?: Map<string, PagedArray>;
}

export interface PartKind {
  /** It follows "the" in messages. */
  readonly name: string;
  /** The hooks that such a part calls. */
  readonly hooks: readonly HookName[];
}

/** A part of a system that calls the policy. Its hooks share one memory and one set of arrays. */
export interface PolicyPart extends PartKind {
  readonly store: PolicyStore;
  /** How many it has of each; 0 if it has none. */
  readonly counts: Record<'block' | 'bucket' | 'band', number>;
  readonly seconds: number;
  /** Whether anyone listens to `say`. */
  readonly isHeard: boolean;
  random(): number;
  say(type: 'policy-logged' | 'policy-paused' | 'policy-overruled', hook: HookName, text: string): void;
}

export interface Placement {
  /** What each stream holds. */
  readonly streams: readonly string[];
  /** How many of them the cleaner may write to. */
  readonly cleanerStreams: number;
  streamOf(block: BlockFacts, part: PolicyPart): number;
}

/** Something in a policy that runs, but hardly as it was meant. */
export interface PolicyWarning {
  reason: string;
  line: number;
}

export type PolicyParameter = Api.Parameter & { name: string };
export type PolicyArray = Required<Api.ArrayDeclaration> & { name: string };
export type ParameterValues = Record<string, Api.Parameter['default']>;

type Hook<Given, Answer = void> = (given: Given, part: PolicyPart) => Answer;

/** What a user's module exports. Each hook takes the place of the built-in policy of its kind. */
export interface Policy {
  replace?: Hook<ReplacementRound>;
  clean?: Hook<CleaningRound>;
  placement?: Placement;
  writeback?: Hook<WritebackRound>;
  admit?: Hook<AdmissionRequest, Api.Admission>;
  steer?: Hook<IncomingData, number | 'continue'>;
  merge?: Hook<MergeRound>;
  schedule?: Hook<QueueRound>;
  onAccess?: Hook<Facts<Api.Access>>;
  onOverwrite?: Hook<Facts<Api.CachedData>>;
  onEvict?: Hook<Facts<Api.CachedData>>;
  parameters?: PolicyParameter[];
  arrays?: PolicyArray[];
  /** The same policy, with other values than its parameters' defaults. */
  withParameters?(values: ParameterValues): Policy;
  /** Where an export stands in the source. */
  lineOf?(name: string): number;
  /** Finding them takes a moment, and has no effect on any run. */
  warnings?(): PolicyWarning[];
}

/** The hooks that a policy exports. */
export function hooksOf(policy: Policy): HookName[] {
  return HOOK_NAMES.filter((name) => policy[name === 'place' ? 'placement' : name]);
}
