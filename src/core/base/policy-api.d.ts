// What a policy can export, and what each of its functions is given. docs/policies.md is the manual.
//
// For help in your own editor, put a line like this above a function:
//   /** @param {import('smrlab/policy').WritebackRound} round */

/* eslint-disable @typescript-eslint/no-explicit-any -- only the policy knows what it keeps */

/** The exports of a policy. It needs at least one of the functions, which are called hooks. */
export interface PolicyModule {
  /** Chooses the buckets that give up their data when bcache needs room. */
  replace?(round: ReplacementRound): void;
  /** Chooses the dirty data that bcache writes to the disk next. It may take nothing, and is then asked again later. */
  writeback?(round: WritebackRound): void;
  /** Decides whether a write, or a read that misses, is cached or goes past the cache. */
  admit?(request: AdmissionRequest): Admission;
  /** Chooses the open bucket for data that enters the cache. Return a stream's number, from 0: each stream fills a bucket of its own. */
  steer?(data: IncomingData): number | 'continue';
  /** Is told of each read and write that reaches bcache, once its route is decided. */
  onAccess?(access: Access): void;
  /** Is told of each piece of cached data that a write or a discard is about to replace. */
  onOverwrite?(data: CachedData): void;
  /** Is told of each piece of data that leaves the cache, because its bucket is reused or writeback has evicted it. */
  onEvict?(data: CachedData): void;
  /** Chooses the band that a log cleans next. */
  clean?(round: CleaningRound): void;
  /** Chooses the open band that a block of a log goes to. Return the number of one of your streams, from 0. */
  place?(block: Block): number;
  /** Chooses the band whose waiting writes a drive moves out of its persistent cache next. */
  merge?(round: MergeRound): void;
  /** Chooses the command that a drive serves next, when at least two in its queue could be served. */
  schedule?(round: QueueRound): void;
  /** The names of the 1 to 16 streams that place chooses from. */
  streams?: string[];
  /** The numbers of the streams that moved blocks can go to. Without this list they can go to all. */
  cleanerStreams?: number[];
  /** Settings of your own, by name. Each appears in Setup, and as policy.NAME in --set and Sweep. */
  parameters?: Record<string, Parameter>;
  /** Arrays of numbers that last, by name. The page can colour its maps by those with an entry for each bucket or band. */
  arrays?: Record<string, ArrayDeclaration>;
}

/** A setting of a policy. */
export interface Parameter {
  /** The value that holds unless the user sets another: a number, true or false, or one of the choices. */
  default: number | boolean | string;
  /** A line that says what it is for. */
  help?: string;
  /** The lowest number that is allowed. */
  min?: number;
  /** The highest number that is allowed. */
  max?: number;
  /** Whether only whole numbers are allowed. */
  whole?: boolean;
  /** The words that are allowed, in lower case, if the default is a word. */
  choices?: string[];
}

/** An array that lasts from call to call. It takes memory only where it has been written. */
export interface ArrayDeclaration {
  /** What it has an entry for: each 4 KiB block, each bucket or each band. A number gives it that many entries. */
  per: 'block' | 'bucket' | 'band' | number;
  /** The kind of number that an entry holds, as in a typed array. It is float64 unless you say otherwise. */
  type?: 'int8' | 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'float32' | 'float64';
  /** What each entry holds at first. It is 0 unless you say otherwise. */
  initial?: number;
  /** A line that says what it holds. */
  help?: string;
}

/** One of the arrays that the policy has declared. An index outside it is an error. */
export interface PolicyArray {
  [index: number]: number;
  /** How many entries it has. */
  readonly length: number;
  /** Gives every entry this value. It is quick however long the array is. */
  fill(value: number): void;
}

/** What every hook is given. */
export interface Tools {
  /** An object that is kept from call to call, as JSON. The hooks of one cache or one log share it. A power cut empties it. */
  memory: Record<string, any>;
  /** The arrays that the policy has declared, by name. They are shared and emptied as memory is. */
  readonly arrays: Record<string, PolicyArray>;
  /** The values of the parameters that the policy has declared, by name. */
  readonly parameters: Record<string, any>;
  /** The simulated time since the run began, in seconds. */
  readonly seconds: number;
  /** A seeded random number, from 0 to under 1. Math.random gives the same. */
  random(): number;
  /** A breakpoint: the page stops after this step and shows the message. It has no effect on the run. */
  pause(message?: string): void;
}

/** A hook that chooses among candidates is given a round. */
export interface Round extends Tools {
  /** Shows a candidate's score, and up to six named parts of it, in the debugger. It has no effect on the run. */
  explain(candidate: number, score: number, parts?: Record<string, number>): void;
  /** Whether the debugger is looking. While it is not, you can save time by leaving out explain. */
  readonly isExplaining: boolean;
  /**
   * The first candidate with the lowest value, taken or not, or -1 if there are no candidates. Give it any array with a number for each
   * candidate, or the name of one of the round's own, as in round.lowest('liveBlocks'). By name it is far faster than a loop.
   */
  lowest(values: string | ArrayLike<number>): number;
  /** The first candidate with the highest value. It is used like lowest, as in round.highest('dirtyBlocks'). */
  highest(values: string | ArrayLike<number>): number;
}

/** A hook that returns its answer is given a question. */
export interface Question extends Tools {
  /** Shows up to six named numbers beside this decision in the debugger. It has no effect on the run. */
  explain(parts: Record<string, number>): void;
}

/** What replace is given. */
export interface ReplacementRound extends Round {
  /** The buckets that can be taken, in order. */
  readonly candidates: readonly number[];
  /** Take up to this many. Taking fewer asks for a garbage collection. */
  readonly wanted: number;
  /** For each bucket: 32,768 when it was just written or hit, and one less each time a 1024th of the cache's size has passed. */
  readonly prio: ArrayLike<number>;
  /** The lowest priority at the last ageing. */
  readonly minPrio: number;
  /** For each bucket: the data that the last garbage collection found there, or the whole bucket if it was filled since. */
  readonly sectorsUsed: ArrayLike<number>;
  /** For each bucket: its live data at this moment. Linux does not track this. */
  readonly liveSectors: ArrayLike<number>;
  /** For each bucket: the reads that it has served in this generation. Linux does not track this. */
  readonly hits: ArrayLike<number>;
  /** For each bucket: its generation, which goes up by one each time it is reused. */
  readonly gen: ArrayLike<number>;
  /** The first bucket that can hold data. */
  readonly firstBucket: number;
  /** One more than the last bucket. */
  readonly endBucket: number;
  /** The size of a bucket, in sectors of 512 bytes. */
  readonly bucketSectors: number;
  /** Whether a bucket can be taken, and has not been taken yet. */
  canTake(bucket: number): boolean;
  /** Why a bucket cannot be taken, or null if it can. */
  obstacle(bucket: number): string | null;
  /** Takes a bucket: its data leaves the cache. */
  take(bucket: number): void;
}

/** What bcache's hooks are told about the whole cache. With several disks, the blocks and bands of each are numbered after those of the one before. */
export interface CacheFacts {
  /** The number of the disk that this call is about, from 0. */
  readonly volume: number;
  /** The cache's clock: how many 4 KiB blocks the host has read or written since the policy began. */
  readonly now: number;
  /** The size of the cache, in 4 KiB blocks. */
  readonly cacheBlocks: number;
  /** The size of a band of the disk, in 4 KiB blocks. */
  readonly blocksPerBand: number;
  /** The share of the buckets that cannot be reused at this moment, because they hold dirty data or metadata, or are open. */
  readonly heldPercent: number;
  /** bcache's own estimate of that share. It rises with each bucket that is opened, and falls only at a garbage collection. */
  readonly inUsePercent: number;
  /** The setting cutoff_writeback. While inUsePercent is above it, Linux keeps only synchronous writes and metadata dirty. */
  readonly cutoffPercent: number;
  /** The size of the drive's persistent cache, in 4 KiB blocks. It is 0 if the drive has none. */
  readonly driveCacheBlocks: number;
  /** How many more blocks the drive's persistent cache has room for. */
  readonly driveFreeBlocks: number;
  /** How many more separate writes the drive's persistent cache can keep track of. */
  readonly driveFreeWrites: number;
}

/** A 4 KiB block that is in the cache. */
export interface CachedBlock {
  /** Its place on the disk, counted in blocks. */
  number: number;
  /** The band of the disk that it belongs in. */
  band: number;
  /** The bucket of the cache that holds it. */
  bucket: number;
  /** Whether the disk lacks this data. */
  isDirty: boolean;
  /** When it was last read or written, on the clock that now gives. */
  lastAccess: number;
  /** How often it has been read or written again since it entered the cache. */
  hits: number;
}

/** What writeback is given. Data is written in the order in which it is taken, and the next round comes when all of it is on the disk. */
export interface WritebackRound extends Round, CacheFacts {
  /** The bands that have dirty data in the cache, in order. */
  readonly candidates: readonly number[];
  /** Whether the cache is short of room: heldPercent is so near cutoffPercent that Linux would soon stop keeping writes dirty. */
  readonly isShort: boolean;
  /** Whether over 95% of the buckets are held, a write waits for one, or the disk is being detached. If you then take no dirty data, Linux's order is used. */
  readonly isUrgent: boolean;
  /** How long ago the host sent its last read or write, in seconds. */
  readonly idleSeconds: number;
  /** All of this disk's dirty data, in blocks. */
  readonly totalDirtyBlocks: number;
  /** For each band: its dirty data, in blocks. */
  readonly dirtyBlocks: ArrayLike<number>;
  /** For each band: its data in the cache, both clean and dirty, in blocks. */
  readonly cachedBlocks: ArrayLike<number>;
  /** For each band: when its oldest dirty block became dirty, on the clock that now gives. */
  readonly dirtySince: ArrayLike<number>;
  /** For each band: when any of its cached blocks was last read or written. */
  readonly lastAccess: ArrayLike<number>;
  /** For each band: when its least recently used cached block was last read or written. */
  readonly oldestAccess: ArrayLike<number>;
  /** For each band: the hits of its cached blocks, added up. */
  readonly hits: ArrayLike<number>;
  /** For each band: its blocks that wait in the drive's persistent cache. */
  readonly stagedBlocks: ArrayLike<number>;
  /** The first block of this disk. */
  readonly firstBlock: number;
  /** One more than the last block of this disk. */
  readonly endBlock: number;
  /** The block at which the last round's data ended. */
  readonly cursor: number;
  /** The setting writeback_delay: how long Linux waits after it has been through all the dirty data, in seconds. */
  readonly delaySeconds: number;
  /** The cached blocks of a band, in order. Without a band it lists those of the whole disk, which takes longer. */
  blocks(band?: number): CachedBlock[];
  /** The cached blocks from first up to, but not including, end. */
  blocksIn(first: number, end: number): CachedBlock[];
  /** The band that a block belongs in. */
  bandOf(block: number): number;
  /** Writes back all the dirty data of a band. It stays in the cache, as clean data. */
  take(band: number): void;
  /** Writes back the dirty data from block first up to, but not including, end. It stops after mostKeys keys, and returns how many it took. */
  takeRange(first: number, end: number, mostKeys?: number): number;
  /** Writes back the dirty data of a band, and then drops all of the band's data from the cache. */
  evict(band: number): void;
  /** Does the same for the blocks from first up to, but not including, end. */
  evictRange(first: number, end: number): void;
  /** Has this round's data written at the rate that bcache's controller allows. Otherwise it is written at full speed. */
  pace(): void;
  /** Puts the next round off until so many seconds after this round's data is written, up to an hour. */
  wait(seconds: number): void;
}

/** Where some data belongs on the disk. */
export interface Address {
  /** The first 4 KiB block that it touches. */
  readonly block: number;
  /** How many blocks it touches. */
  readonly blocks: number;
  /** The band of its first block. */
  readonly band: number;
}

/** A read or a write of the host's. */
export interface HostRequest extends Address {
  /** Whether it is a write. Otherwise it is a read. */
  readonly isWrite: boolean;
  /** The number of the process or stream that sent it. */
  readonly task: number;
  /** How many of its blocks were in the cache when it came. */
  readonly cachedBlocks: number;
  /** How many of its blocks were dirty when it came. */
  readonly dirtyBlocks: number;
}

/**
 * With bypass, only the disk gets the data. With writethrough, the cache gets a clean copy too. With writeback, only the cache
 * gets it for now. With cache, the cache's mode and cutoffs choose between those two. For a read, all but bypass keep a copy.
 */
export type Admission = 'bypass' | 'cache' | 'writethrough' | 'writeback';

/** What admit is given. */
export interface AdmissionRequest extends Question, CacheFacts, HostRequest {
  /** Why Linux would send it past the cache, or null if it would not. */
  readonly bypassReason: 'mode' | 'read-ahead' | 'sequential' | 'congested' | null;
  /** Whether its sender waits for it. */
  readonly isSync: boolean;
  /** Whether it is a file system's metadata. */
  readonly isMetadata: boolean;
}

/** What steer is given. */
export interface IncomingData extends Question, CacheFacts, Address {
  /** Whether the disk lacks this data. */
  readonly isDirty: boolean;
  /** The number of the process or stream that sent it. */
  readonly task: number;
  /** Whether the last data in some open bucket ends just where this starts. Return 'continue' to use that bucket. */
  readonly isContinuation: boolean;
  /** How many buckets can be open at once. Beyond that, a new stream takes over the bucket that was used least recently. */
  readonly mostOpen: number;
}

/** What onAccess is given. */
export interface Access extends Tools, CacheFacts, HostRequest {
  /** The way that it goes. A read is a hit, a miss or a bypass. */
  readonly route: 'hit' | 'miss' | 'bypass' | 'writethrough' | 'writeback';
}

/** What onOverwrite and onEvict are given. */
export interface CachedData extends Tools, CacheFacts, Address {
  /** The bucket that held it. */
  readonly bucket: number;
  /** Whether the disk lacked this data. Evicted data is never dirty. */
  readonly isDirty: boolean;
}

/** What clean is given. */
export interface CleaningRound extends Round {
  /** The full bands, oldest first. */
  readonly candidates: readonly number[];
  /** The size of a band, in 4 KiB blocks. */
  readonly blocksPerBand: number;
  /** For each band: the blocks that would have to be copied. */
  readonly liveBlocks: ArrayLike<number>;
  /** For each band: when it became full, on the clock that now gives. */
  readonly filledAt: ArrayLike<number>;
  /** For each band: the stream that filled it. */
  readonly stream: ArrayLike<number>;
  /** The log's clock: how many blocks the host has written. */
  readonly now: number;
  /** Whether a band can be taken, and has not been taken yet. */
  canTake(band: number): boolean;
  /** Why a band cannot be taken, or null if it can. */
  obstacle(band: number): string | null;
  /** Takes the band that is cleaned. Take exactly one. */
  take(band: number): void;
}

/** What place is given. In ShingledFS it stands for a whole file, and in a pool for an extent. */
export interface Block extends Question {
  /** The block's place in the volume. In ShingledFS it is the file's inode. */
  readonly number: number;
  /** How many 4 KiB blocks are placed together. In the log layer it is always 1. */
  readonly blocks: number;
  /** How many blocks the host has written since it last wrote this one. It is Infinity if it has not since the last power cut. */
  readonly age: number;
  /** For a block that the cleaner moves, the stream that it was in. For a write of the host's it is -1. */
  readonly fromStream: number;
  /** For a write of the host's, the stream of the copy that it overwrites. It is -1 if there is none, or if the block is being moved. */
  readonly overwrittenStream: number;
  /** How long a band of stream 0 has lately lived before it was cleaned. It is Infinity until that is known. */
  readonly bandLifetime: number;
  /** The size of the volume, in blocks. */
  readonly volumeBlocks: number;
  /** The size of a band, in blocks. */
  readonly blocksPerBand: number;
  /** For each stream: the blocks that are in its open band already. It is 0 if the stream has no open band. */
  readonly openBlocks: ArrayLike<number>;
  /** The log's clock: how many blocks the host has written. */
  readonly now: number;
}

/** What merge is given. The persistent cache is a circular log, so only merging the oldest band frees space in it. */
export interface MergeRound extends Round {
  /** The bands that have writes waiting in the persistent cache. The one with the oldest write is first. */
  readonly candidates: readonly number[];
  /** The first of the candidates. */
  readonly oldest: number;
  /** Why the drive cleans now: it is idle, it is short of space in the log, or it is short of entries in its map of writes. */
  readonly reason: 'idle' | 'space' | 'entries';
  /** For each band: its blocks that wait. */
  readonly stagedBlocks: ArrayLike<number>;
  /** For each band: how many separate writes wait. */
  readonly writes: ArrayLike<number>;
  /** For each band: how many writes the persistent cache has taken since the band's oldest. */
  readonly age: ArrayLike<number>;
  /** The size of a band, in 4 KiB blocks. */
  readonly blocksPerBand: number;
  /** The size of the persistent cache, in blocks. */
  readonly driveCacheBlocks: number;
  /** How many more blocks it has room for. */
  readonly driveFreeBlocks: number;
  /** How many more separate writes it can keep track of. */
  readonly driveFreeWrites: number;
  /** Takes the band that is rewritten with its waiting writes. Take exactly one; an idle drive may also take none, and rest. */
  take(band: number): void;
}

/** What schedule is given. A command is known by its place in the queue, where 0 came first. */
export interface QueueRound extends Round {
  /** The commands that can be served now, in order of arrival. One that must wait for an earlier one is left out. */
  readonly candidates: readonly number[];
  /** For each command: its first sector. */
  readonly sector: ArrayLike<number>;
  /** For each command: its size, in sectors of 512 bytes. */
  readonly sectors: ArrayLike<number>;
  /** For each command: 1 for a write, and 0 for a read. */
  readonly isWrite: ArrayLike<number>;
  /** For each command: the band that the head must go to, or -1 if the drive has yet to choose a place for it. */
  readonly band: ArrayLike<number>;
  /** For each command: how long it has waited, in microseconds. */
  readonly waitedUs: ArrayLike<number>;
  /** For each command: how long the head would take to reach it, counting the seek and the turn of the platter, in microseconds. */
  readonly reachUs: ArrayLike<number>;
  /** For each command: how many sectors it lies ahead of the head, going towards the hub and then starting again at the rim. */
  readonly sectorsAhead: ArrayLike<number>;
  /** The setting queue_ageing: the microseconds of reaching that a command is forgiven for each one that it has waited. */
  readonly ageing: number;
  /** Takes the command that is served. Take exactly one. */
  take(command: number): void;
}
