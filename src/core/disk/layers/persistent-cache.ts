// The usual drive-managed disk. Its persistent cache is one circular log, so random writes become sequential
// ones and are fast, until the log or its map is nearly full. Then the bands at the log's tail are cleaned, and each
// write first waits for a short stretch of that work. An idle drive cleans ahead of need.

import { noteCleaning } from '../../base/details.ts';
import { assert } from '../../base/errors.ts';
import type { PolicyPart, PolicyStore } from '../../base/policy-interface.ts';
import { idleTimer, NEVER, type Timer } from '../../base/world.ts';
import { Part } from '../../policy/part.ts';
import type { BandStatus, CacheRoom, DiskEnvironment, Gauge } from '../disk.ts';
import type { RewriterState } from './band-rewriter.ts';
import { chooseMerge, type Merging } from './merge-round.ts';
import { StagingDisk } from './staging-disk.ts';

const POLICY_PART = { name: 'persistent cache', hooks: ['merge'] } as const;

/** These two are for a drive that does not clean in stretches. */
const BANDS_PER_FORCED_CLEANING = 2;
const EARLY_SHARE = 1 / 8;

/** The shares of the map and of the log that are kept for the writes that are served in the middle of a cleaning. */
const RESERVED_ENTRIES = 1 / 16;
const RESERVED_SPACE = 1 / 64;
/** A drive that starts on a band this many writes into its reserve cleans in stretches that are twice as long. */
const BACKLOG_THAT_DOUBLES = 16;

interface Log extends PolicyStore {
  /** The cache band that is being filled. */
  headBand: number;
  writesSinceMapFlush: number;
  idleTimer: Timer;
  /** How many writes into its reserve the drive was when it was last forced to start on a band. */
  backlog?: number;
}

export class PersistentCacheDisk extends StagingDisk<Log> {
  private readonly policyPart: PolicyPart;

  constructor(environment: DiskEnvironment) {
    super(environment, (headBand) => ({ headBand, writesSinceMapFlush: 0, idleTimer: idleTimer() }));
    this.tasks.push({ timer: this.memory.own.idleTimer, step: () => this.cleanWhileIdle() });
    this.policyPart = new Part(POLICY_PART, this.memory.own, this.world, {
      band: this.platter.geometry.bands,
    });
  }

  /** The data band with the oldest record, and the cache band that holds that record. */
  private get tail(): { band: number; cacheBand: number; sector: number } | null {
    const first = this.memory.staging.waiting.entries().next().value;
    return first ? { band: first[0], cacheBand: first[1].oldestIn, sector: first[1].oldestAt ?? 0 } : null;
  }

  private get entries(): number {
    const { map, records } = this.memory.staging;
    return this.settings.reuse_entries ? map.size : records;
  }

  protected override get yields(): boolean {
    return this.settings.cleaning_stretch > 0;
  }

  /** The log loses a band, since one is reset whole. */
  private get usableSectors(): number {
    return (this.cacheBands - 1) * this.platter.geometry.bandSectors(this.log.firstBand);
  }

  /** From the tail of the log to its head. */
  private get usedSectors(): number {
    const { tail, platter } = this;
    const logSectors = this.cacheBands * platter.geometry.bandSectors(this.log.firstBand);
    return tail
      ? (platter.pointerSector(this.memory.own.headBand) - tail.sector + logSectors - 1) % logSectors
      : 0;
  }

  private get entriesInReserve(): number {
    return this.entries + 1 - Math.ceil(this.settings.map_entries * (1 - RESERVED_ENTRIES));
  }

  private get sectorsInReserve(): number {
    return this.usedSectors - this.usableSectors * (1 - RESERVED_SPACE);
  }

  /** How many writes of that size have gone into the reserve. */
  private backlogOf(sectors: number): number {
    if (this.memory.staging.waiting.size === 0) return 0;
    return Math.max(this.entriesInReserve, this.sectorsInReserve / sectors);
  }

  override cacheRoom(): CacheRoom {
    return {
      sectors: this.cacheBands * this.platter.geometry.bandSectors(this.log.firstBand),
      freeSectors: Math.max(0, this.usableSectors - this.usedSectors),
      freeEntries: Math.max(0, this.settings.map_entries - this.entries),
    };
  }

  override policyParts(): PolicyPart[] {
    return [this.policyPart, ...super.policyParts()];
  }

  /** The band to clean next. Null if none waits, or if the drive is idle and is to rest. */
  private choose(reason: Merging['reason'], isUrgent: boolean = false): number | null {
    const { tail, memory } = this;
    return (
      tail &&
      chooseMerge(this.world, this.policyPart, { disk: this, memory, oldest: tail.band, reason, isUrgent })
    );
  }

  private begin(atUs: number, reason: Merging['reason']): RewriterState['job'] {
    const band = this.choose(reason);
    if (band === null) return null;
    return this.rewriter.begin(atUs, this.log.firstStaged(band), reason === 'idle' ? 'idle' : 'forced');
  }

  protected override get hasRoomToSpare(): boolean {
    return this.yields ? this.backlogOf(1) <= 0 : this.entries < this.settings.map_entries;
  }

  protected override makeWay(atUs: number, sectors: number): void {
    const { rewriter, world } = this;
    const { own } = this.memory;
    if (!this.yields || this.backlogOf(sectors) <= 0) return;
    const startUs = this.platter.flush(atUs);
    const stretchEndUs = (): number =>
      startUs + this.settings.cleaning_stretch * (1 + (own.backlog ?? 0) / BACKLOG_THAT_DOUBLES);
    let timeUs = startUs;
    while (timeUs < stretchEndUs() && this.backlogOf(sectors) > 0) {
      if (!rewriter.state.job) own.backlog = this.backlogOf(sectors);
      const job = rewriter.state.job ?? this.begin(timeUs, this.sectorsInReserve > 0 ? 'space' : 'entries');
      assert(job, 'a drive that is short of room cleans a band');
      timeUs = rewriter.advance(timeUs, job, stretchEndUs());
    }
    noteCleaning(world, startUs, timeUs);
    const { job } = rewriter.state;
    if (job) world.emit?.({ type: 'cleaning-paused', band: job.band, durationUs: timeUs - startUs });
  }

  /** No room is left at all, so the write waits for whole bands. */
  private cleanWhole(atUs: number, reason: Merging['reason'], isUrgent: boolean = false): void {
    if (this.rewriter.state.job) return void this.finishRewrite(atUs);
    for (let bands = this.yields ? 1 : BANDS_PER_FORCED_CLEANING; bands > 0; bands--) {
      const band = this.choose(reason, isUrgent);
      if (band !== null) this.merge(atUs, band);
    }
  }

  protected cacheBandFor(atUs: number): number {
    const { own } = this.memory;
    while (this.entries >= this.settings.map_entries) this.cleanWhole(atUs, 'entries');
    const next = own.headBand + 1 < this.reservedBands ? own.headBand + 1 : this.log.firstBand;
    const room = this.log.room(own.headBand);
    // Starting a little early spreads the work of freeing a whole cache band over many writes.
    const isNearlyFull = room < this.platter.geometry.bandSectors(own.headBand) * EARLY_SHARE;
    if (!this.yields && isNearlyFull && this.tail?.cacheBand === next) this.cleanWhole(atUs, 'space');
    if (room > 0) return own.headBand;
    while (this.tail?.cacheBand === next) this.cleanWhole(atUs, 'space', true);
    assert(
      this.memory.staging.liveSectors[next - this.log.firstBand] === 0,
      'a cache band is empty when it is reset',
    );
    this.platter.resetBand(next);
    return (own.headBand = next);
  }

  protected override served(doneUs: number, startsBatch: boolean): number {
    const { own, staging } = this.memory;
    const { settings } = this;
    const { head } = this.platter;
    if (startsBatch) {
      const flushesMap = ++own.writesSinceMapFlush === settings.map_flush_writes;
      if (flushesMap) own.writesSinceMapFlush = 0;
      doneUs = head.occupy(
        doneUs,
        settings.cache_write_rotations * head.rotationUs + (flushesMap ? settings.map_flush_time : 0),
      );
    }
    const hasWork =
      this.rewriter.state.job !== null || (settings.cleaning === 'aggressive' && staging.records > 0);
    own.idleTimer.dueUs = hasWork ? doneUs + settings.idle_delay : NEVER;
    return doneUs;
  }

  private cleanWhileIdle(): void {
    const { nowUs } = this.world.clock;
    const { rewriter, settings } = this;
    // A lazy drive only finishes the band that it was forced to begin.
    const isLazy = this.yields && settings.cleaning === 'lazy';
    const job = rewriter.state.job ?? (isLazy ? null : this.begin(nowUs, 'idle'));
    const untilUs = this.yields ? nowUs + settings.cleaning_stretch : NEVER;
    if (job) this.memory.own.idleTimer.dueUs = rewriter.advance(nowUs, job, untilUs);
  }

  protected override recovered(newestCacheBand: number): void {
    Object.assign(this.memory.own, { headBand: newestCacheBand, writesSinceMapFlush: 0, backlog: 0 });
    this.served(this.platter.flush(this.world.clock.nowUs), false);
  }

  override statusOf(band: number): BandStatus | null {
    if (band === this.memory.own.headBand)
      return {
        code: 'head',
        text: 'The head of the persistent cache’s log: new writes are appended here.',
        mark: 'open',
      };
    return band === this.tail?.cacheBand
      ? {
          code: 'tail',
          text: 'The tail of the persistent cache’s log: it holds the write that has waited longest.',
        }
      : null;
  }

  override gauges(): Gauge[] {
    const { own } = this.memory;
    const { tail, cacheBands, platter } = this;
    const bandSectors = platter.geometry.bandSectors(own.headBand);
    const used = tail
      ? ((own.headBand - tail.cacheBand + cacheBands) % cacheBands) * bandSectors +
        platter.state.writePointer[own.headBand]
      : 0;
    return [
      { name: 'log in use', used, limit: cacheBands * bandSectors, unit: 'sectors' },
      { name: 'waiting writes', used: this.entries, limit: this.settings.map_entries, unit: 'count' },
    ];
  }
}
