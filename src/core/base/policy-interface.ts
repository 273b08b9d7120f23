// The one interface of all policies, built in or a user's. docs/policies.md is its manual. It is here because the
// world carries the user's policy to every part; the built-in policies, in `policy/`, are written against it.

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

/** What a round of replacement and a round of cleaning have in common. */
export interface Round {
  /** Kept from round to round, as plain data. A power cut empties it. */
  memory: Record<string, unknown>;
  /** Seeded, in [0, 1). */
  random(): number;
  take(victim: number): void;
  /** Tells the debugger a candidate's score, and its parts. It may be absent while no one is looking. */
  explain?: (candidate: number, score: number, parts?: Record<string, number>) => void;
}

/** A number for each bucket. */
export interface BucketColumns {
  readonly prio: ArrayLike<number>;
  readonly gen: ArrayLike<number>;
  /** As of the last GC, or the whole bucket if it was allocated since. */
  readonly sectorsUsed: ArrayLike<number>;
  /** Linux tracks neither of these: the live data at this moment, and the reads that the bucket has served in this generation. */
  readonly liveSectors: ArrayLike<number>;
  readonly hits: ArrayLike<number>;
}

export interface ReplacementRound extends Round, BucketColumns {
  /** Data can lie from `firstBucket` up to, but not including, `endBucket`. */
  readonly firstBucket: number;
  readonly endBucket: number;
  readonly bucketSectors: number;
  readonly wanted: number;
  readonly minPrio: number;
  /** The buckets that can be taken, in order. */
  readonly candidates: readonly number[];
  canTake(bucket: number): boolean;
  /** Why not; null if it can. */
  obstacle(bucket: number): string | null;
}

/** Takes up to `wanted` buckets. Taking fewer asks for a GC. */
export type Replacer = (round: ReplacementRound) => void;

export interface CleaningRound extends Round {
  /** The full bands, in the order in which they were filled. */
  readonly candidates: readonly number[];
  readonly blocksPerBand: number;
  /** For each band. */
  readonly liveBlocks: ArrayLike<number>;
  readonly filledAt: ArrayLike<number>;
  readonly stream: ArrayLike<number>;
  /** Time is counted in blocks that the host has written. */
  readonly now: number;
}

/** Takes one of the candidates. */
export type Cleaner = (round: CleaningRound) => void;

/** Times are counted in blocks that the host has written. */
export interface BlockFacts {
  /** Its place in the volume. */
  number: number;
  /** Since the host last wrote this block; Infinity if it has not since the last restart. */
  age: number;
  /** For a block that the cleaner moves, the stream that it was in; −1 for a write of the host's. */
  fromStream: number;
  /** How long a band of stream 0 has lately lived before it was cleaned; Infinity until that is known. */
  bandLifetime: number;
  volumeBlocks: number;
}

export interface Placement {
  /** What each stream holds. */
  readonly streams: readonly string[];
  /** How many of them the cleaner may write to. */
  readonly cleanerStreams: number;
  streamOf(block: BlockFacts, random: () => number): number;
}

/** Something in a policy that runs, but hardly as it was meant. */
export interface PolicyWarning {
  reason: string;
  line: number;
}

/** What a user's module exports. Each part takes the place of the built-in policy of its kind. */
export interface Policy {
  replace?: Replacer;
  clean?: Cleaner;
  placement?: Placement;
  /** Where an export stands in the source. */
  lineOf?(name: string): number;
  /** Finding them takes a moment, and has no effect on any run. */
  warnings?(): PolicyWarning[];
}
