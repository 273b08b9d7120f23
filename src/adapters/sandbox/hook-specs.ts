// For each hook, how the members of its object reach the guest. The types hold these lists to policy-api.d.ts.

import type * as Api from '../../core/base/policy-api.d.ts';
import type { Facts, HookName } from '../../core/base/policy-interface.ts';

/**
 * A `number` or a `flag` is written into the box before each call. The others cost nothing until the policy uses them: a single
 * value that is `asked` for, a `column` of numbers, a `list` of whole ones, or a `method`.
 */
export type Kind = 'number' | 'flag' | 'asked' | 'column' | 'list' | 'method';
type Members<Given> = Record<keyof Facts<Given>, Kind>;

export interface HookSpec {
  name: HookName;
  /** What its object is called in messages. */
  owner: string;
  members: [name: string, kind: Kind][];
  /** It is given a round, a question (false) or a notice (null). */
  isRound: boolean | null;
  /** The words that it may return, besides numbers; null if it returns nothing. */
  answers: string[] | null;
  /** Policies for the first three hooks have always been free to change their object, and to look for members that it lacks. */
  isOpen: boolean;
  /** See `Call`. */
  isLight: boolean;
}

const CACHE: Members<Api.CacheFacts> = {
  volume: 'asked',
  now: 'number',
  cacheBlocks: 'asked',
  blocksPerBand: 'asked',
  heldPercent: 'asked',
  inUsePercent: 'asked',
  cutoffPercent: 'asked',
  driveCacheBlocks: 'asked',
  driveFreeBlocks: 'asked',
  driveFreeWrites: 'asked',
};
const ADDRESS = { ...CACHE, block: 'number', blocks: 'number', band: 'asked' } as const;
const REQUEST = {
  ...ADDRESS,
  isWrite: 'flag',
  task: 'asked',
  cachedBlocks: 'asked',
  dirtyBlocks: 'asked',
} as const;
const DATA: Members<Api.CachedData> = { ...ADDRESS, bucket: 'number', isDirty: 'flag' };

function spec<Given>(
  name: HookName,
  owner: string,
  members: Members<Given>,
  rest: Partial<HookSpec> = {},
): HookSpec {
  const isRound = owner === 'round' ? true : rest.answers ? false : null;
  return {
    name,
    owner,
    members: Object.entries(members),
    isRound,
    answers: null,
    isOpen: false,
    isLight: !isRound,
    ...rest,
  };
}

export const HOOK_SPECS: Record<HookName, HookSpec> = {
  replace: spec<Api.ReplacementRound>(
    'replace',
    'round',
    {
      candidates: 'list',
      wanted: 'number',
      minPrio: 'number',
      firstBucket: 'number',
      endBucket: 'number',
      bucketSectors: 'number',
      prio: 'column',
      sectorsUsed: 'column',
      liveSectors: 'column',
      hits: 'column',
      gen: 'column',
      canTake: 'method',
      obstacle: 'method',
      take: 'method',
    },
    { isOpen: true },
  ),
  clean: spec<Api.CleaningRound>(
    'clean',
    'round',
    {
      candidates: 'list',
      blocksPerBand: 'number',
      now: 'number',
      liveBlocks: 'column',
      filledAt: 'column',
      stream: 'column',
      canTake: 'method',
      obstacle: 'method',
      take: 'method',
    },
    { isOpen: true },
  ),
  place: spec<Api.Block>(
    'place',
    'block',
    {
      // Both sides know these five by their places.
      number: 'number',
      age: 'number',
      fromStream: 'number',
      bandLifetime: 'number',
      volumeBlocks: 'number',
      blocks: 'asked',
      overwrittenStream: 'asked',
      blocksPerBand: 'asked',
      now: 'asked',
      openBlocks: 'column',
    },
    { isOpen: true, answers: [] },
  ),
  writeback: spec<Api.WritebackRound>('writeback', 'round', {
    ...CACHE,
    candidates: 'list',
    isShort: 'flag',
    isUrgent: 'flag',
    idleSeconds: 'number',
    totalDirtyBlocks: 'number',
    firstBlock: 'number',
    endBlock: 'number',
    cursor: 'number',
    delaySeconds: 'number',
    dirtyBlocks: 'column',
    cachedBlocks: 'column',
    dirtySince: 'column',
    lastAccess: 'column',
    oldestAccess: 'column',
    hits: 'column',
    stagedBlocks: 'column',
    blocks: 'method',
    blocksIn: 'method',
    bandOf: 'method',
    take: 'method',
    takeRange: 'method',
    evict: 'method',
    evictRange: 'method',
    pace: 'method',
    wait: 'method',
  }),
  admit: spec<Api.AdmissionRequest>(
    'admit',
    'request',
    { ...REQUEST, bypassReason: 'asked', isSync: 'flag', isMetadata: 'flag' },
    { answers: ['bypass', 'cache', 'writethrough', 'writeback'] satisfies Api.Admission[] },
  ),
  steer: spec<Api.IncomingData>(
    'steer',
    'data',
    { ...ADDRESS, isDirty: 'flag', task: 'number', isContinuation: 'flag', mostOpen: 'number' },
    { answers: ['continue'] },
  ),
  merge: spec<Api.MergeRound>('merge', 'round', {
    candidates: 'list',
    oldest: 'number',
    reason: 'asked',
    stagedBlocks: 'column',
    writes: 'column',
    age: 'column',
    blocksPerBand: 'number',
    driveCacheBlocks: 'number',
    driveFreeBlocks: 'number',
    driveFreeWrites: 'number',
    take: 'method',
  }),
  schedule: spec<Api.QueueRound>(
    'schedule',
    'round',
    {
      candidates: 'list',
      ageing: 'number',
      sector: 'column',
      sectors: 'column',
      isWrite: 'column',
      band: 'column',
      waitedUs: 'column',
      reachUs: 'column',
      sectorsAhead: 'column',
      take: 'method',
    },
    { isLight: true },
  ),
  onAccess: spec<Api.Access>('onAccess', 'access', { ...REQUEST, route: 'asked' }),
  onOverwrite: spec<Api.CachedData>('onOverwrite', 'data', DATA),
  onEvict: spec<Api.CachedData>('onEvict', 'data', DATA),
};

export function toolsOf({ isRound }: HookSpec): (keyof Api.Round)[] {
  const tools: (keyof Api.Tools)[] = ['memory', 'arrays', 'parameters', 'seconds', 'random', 'pause'];
  if (isRound) return [...tools, 'explain', 'isExplaining', 'lowest', 'highest'];
  return isRound === null ? tools : [...tools, 'explain'];
}
