// The usual drive-managed disk. Its persistent cache is one circular log, so random writes become sequential
// ones and are fast, until the log or its map is full. Then each write waits while the bands at the log's
// tail are cleaned. An idle drive cleans ahead of need.

import { idleTimer, NEVER, type Timer } from '../../base/world.ts';
import type { BandStatus, DiskEnvironment, Gauge } from '../disk.ts';
import { StagingDisk } from './staging-disk.ts';

const BANDS_PER_FORCED_CLEANING = 2;
const EARLY_SHARE = 1 / 8;

interface Log {
  /** The cache band that is being filled. */
  headBand: number;
  writesSinceMapFlush: number;
  idleTimer: Timer;
}

export class PersistentCacheDisk extends StagingDisk<Log> {
  constructor(environment: DiskEnvironment) {
    super(environment, (headBand) => ({ headBand, writesSinceMapFlush: 0, idleTimer: idleTimer() }));
    this.tasks.push({ timer: this.memory.own.idleTimer, step: () => this.cleanWhileIdle() });
  }

  /** The data band with the oldest record, and the cache band that holds that record. */
  private get tail(): { band: number; cacheBand: number } | null {
    const first = this.memory.staging.waiting.entries().next().value;
    return first ? { band: first[0], cacheBand: first[1].oldestIn } : null;
  }

  private cleanTail(atUs: number): void {
    for (let i = 0, tail = this.tail; i < BANDS_PER_FORCED_CLEANING && tail; i++, tail = this.tail) {
      this.merge(atUs, tail.band, 'forced');
    }
  }

  protected cacheBandFor(atUs: number): number {
    const { own, staging } = this.memory;
    while (staging.records >= this.settings.map_entries) this.cleanTail(atUs);
    const next = own.headBand + 1 < this.reservedBands ? own.headBand + 1 : this.log.firstBand;
    const room = this.log.room(own.headBand);
    // Starting a little early spreads the work of freeing a whole cache band over many writes.
    const isNearlyFull = room < this.platter.geometry.bandSectors(own.headBand) * EARLY_SHARE;
    if (isNearlyFull && this.tail?.cacheBand === next) this.cleanTail(atUs);
    if (room > 0) return own.headBand;
    while (this.tail?.cacheBand === next) this.cleanTail(atUs);
    this.platter.resetBand(next);
    return (own.headBand = next);
  }

  protected override served(doneUs: number, isStagedWrite: boolean): number {
    const { own, staging } = this.memory;
    const { settings } = this;
    const { head } = this.platter;
    if (isStagedWrite) {
      const flushesMap = ++own.writesSinceMapFlush === settings.map_flush_writes;
      if (flushesMap) own.writesSinceMapFlush = 0;
      doneUs = head.occupy(
        doneUs,
        settings.cache_write_rotations * head.rotationUs + (flushesMap ? settings.map_flush_time : 0),
      );
    }
    own.idleTimer.dueUs =
      settings.cleaning === 'aggressive' && staging.records > 0 ? doneUs + settings.idle_delay : NEVER;
    return doneUs;
  }

  private cleanWhileIdle(): void {
    const { nowUs } = this.world.clock;
    const { rewriter, tail } = this;
    const job =
      rewriter.state.job ?? (tail && rewriter.begin(nowUs, this.log.firstStaged(tail.band), 'idle'));
    if (job) this.memory.own.idleTimer.dueUs = rewriter.advance(nowUs, job);
  }

  protected override recovered(newestCacheBand: number): void {
    Object.assign(this.memory.own, { headBand: newestCacheBand, writesSinceMapFlush: 0 });
    this.served(this.platter.flush(this.world.clock.nowUs), false);
  }

  override statusOf(band: number): BandStatus | null {
    if (band === this.memory.own.headBand)
      return { code: 'head', text: 'The head of the log: writes are appended here.', mark: 'open' };
    return band === this.tail?.cacheBand
      ? { code: 'tail', text: 'The tail of the log: it holds the oldest waiting write.' }
      : null;
  }

  override gauges(): Gauge[] {
    const { own, staging } = this.memory;
    const { tail, cacheBands, platter } = this;
    const bandSectors = platter.geometry.bandSectors(own.headBand);
    const used = tail
      ? ((own.headBand - tail.cacheBand + cacheBands) % cacheBands) * bandSectors +
        platter.state.writePointer[own.headBand]
      : 0;
    return [
      { name: 'log in use', used, limit: cacheBands * bandSectors, unit: 'sectors' },
      { name: 'waiting writes', used: staging.records, limit: this.settings.map_entries, unit: 'count' },
    ];
  }
}
