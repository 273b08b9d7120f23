// A drive that stages writes in cache bands and merges them into their own bands later. The mapping is
// otherwise static. Its kinds differ in which cache band takes a write, and in when bands are merged.
//
//   rim | ledger, safety area | cache bands | data bands | hub

import { noteCleaning } from '../../base/details.ts';
import type { Operation } from '../../base/events.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import { overlay, sectorsOf, slicePayload, type Payload } from '../../media/payload.ts';
import { DirectDisk } from '../direct-disk.ts';
import {
  paintWritten,
  type BandRole,
  type BandUsage,
  type BlockPainter,
  type DiskEnvironment,
} from '../disk.ts';
import { bandsFor, type DiskSettings } from '../settings.ts';
import { BandRewriter, type RewriterState } from './band-rewriter.ts';
import { readLedger, surfaceWithLedger, writeLedgerEntry } from './ledger.ts';
import { RecordKind } from './record-header.ts';
import { createStagingState, StagingLog, type StagingState } from './staging-log.ts';

export interface StagingDiskState {
  staging: StagingState;
  rewriter: RewriterState;
  /** The sequential run that the last write was part of. */
  run: { nextSector: number; sectors: number };
}

export abstract class StagingDisk<Own> extends DirectDisk {
  protected readonly world: DiskWorld;
  protected readonly settings: DiskSettings;
  protected readonly cacheBands: number;
  protected readonly memory: StagingDiskState & { own: Own };
  protected readonly log: StagingLog;
  protected readonly rewriter: BandRewriter;

  constructor(environment: DiskEnvironment, createOwn: (firstCacheBand: number) => Own) {
    const { world, settings } = environment;
    const cacheBands = bandsFor(settings, settings.cache_size);
    const { surface, systemBands } = surfaceWithLedger(environment, cacheBands);
    super(environment, surface, systemBands + cacheBands);
    const { platter, state } = this;
    this.world = world;
    this.settings = settings;
    this.cacheBands = cacheBands;
    state.layer ??= {
      staging: createStagingState(cacheBands),
      rewriter: { job: null, nextSeq: 1 },
      run: { nextSector: -1, sectors: 0 },
      own: createOwn(systemBands),
    };
    this.memory = state.layer as StagingDiskState & { own: Own };
    this.log = new StagingLog(this.memory.staging, platter, systemBands);
    const parts = {
      world,
      platter,
      counters: state.counters,
      settings,
      source: this.log,
    };
    this.rewriter = new BandRewriter(this.memory.rewriter, parts);
  }

  /** The cache band for a record of a data band, with room for at least a sector. Merges bands if it must. */
  protected abstract cacheBandFor(atUs: number, band: number): number;

  /** Whether the host is served in the middle of a band's rewrite. */
  protected get yields(): boolean {
    return false;
  }

  /** Whether the next write would be appended after the last, with no cleaning in between. */
  protected get hasRoomToSpare(): boolean {
    return false;
  }

  /** Called before the first write of a batch is staged. */
  protected makeWay(_atUs: number, _sectors: number): void {
    // For a kind that cleans before it must.
  }

  /** Called when a command has been served; returns when it really ends. */
  protected served(doneUs: number, _startsBatch: boolean): number {
    return doneUs;
  }

  protected recovered(_newestCacheBand: number): void {
    // For a kind that has more to rebuild than the map.
  }

  /** The head is then busy until the band is done. */
  protected merge(atUs: number, band: number): void {
    this.rewriter.rewrite(atUs, this.log.firstStaged(band));
  }

  /** Has a command wait for the rewrite that is under way, if any. Returns when that ends. */
  protected finishRewrite(atUs: number): number {
    if (!this.rewriter.state.job) return atUs;
    const doneUs = this.rewriter.finish(atUs);
    noteCleaning(this.world, atUs, doneUs);
    return doneUs;
  }

  private isBeingRewritten(start: number, end: number): boolean {
    const { job } = this.rewriter.state;
    const { geometry } = this.platter;
    return job !== null && start < geometry.bandStart(job.band + 1) && end > geometry.bandStart(job.band);
  }

  override peekStored(sector: number, sectors: number, into: Payload): void {
    const start = this.homeOf(sector);
    for (const run of overlay(
      this.rewriter.peek(start, sectors),
      start,
      this.log.patchesOf(start, start + sectors),
    ))
      into.push(run);
  }

  override serveRead(atUs: number, sector: number, sectors: number, into: Payload): number {
    const start = this.homeOf(sector);
    const startUs = this.yields ? atUs : this.finishRewrite(atUs);
    // Between two rounds, some of a band's data is only in the buffer.
    const isInBuffer = this.isBeingRewritten(start, start + sectors);
    if (isInBuffer) this.peekStored(sector, sectors, into);
    return this.served(this.log.read(startUs, start, start + sectors, isInBuffer ? [] : into), false);
  }

  /** Whether the part of a write that lies in one band can skip the persistent cache. */
  private mayGoHome(band: number, start: number, end: number, isLongRun: boolean): boolean {
    const { platter, log, settings } = this;
    if (this.isBeingRewritten(start, end) || log.holdsAny(start, end)) return false;
    if (!platter.surface.isShingled(band)) return true;
    // A host-aware drive is told where its write pointers are, so it need not wait to see a run.
    if (settings.kind !== 'host-aware') return isLongRun && platter.isHarmless(band, start, end);
    return settings.cache_off_pointer
      ? start === platter.pointerSector(band) && !this.memory.staging.waiting.has(band)
      : platter.isHarmless(band, start, end);
  }

  override serveWrite(atUs: number, sector: number, data: Payload, followsInBatch: boolean): number {
    const { platter, settings } = this;
    const { run } = this.memory;
    const sectors = sectorsOf(data);
    const home = this.homeOf(sector);
    this.state.counters.hostSectors += sectors;
    run.sectors = (sector === run.nextSector ? run.sectors : 0) + sectors;
    run.nextSector = sector + sectors;
    const isLongRun =
      settings.sequential_cutoff > 0 && run.sectors * SECTOR_BYTES >= settings.sequential_cutoff;

    let isStaged = false as boolean;
    if (!this.yields) this.finishRewrite(atUs);
    platter.geometry.forEachBand(home, sectors, (band, start, end) => {
      const part = slicePayload(data, start - home, end - start);
      if (this.mayGoHome(band, start, end, isLongRun))
        return void platter.writeAhead(atUs, band, start, part);
      if (!isStaged && !followsInBatch) this.makeWay(atUs, sectors);
      this.stage(atUs, band, start, part);
      isStaged = true;
    });
    this.takesMore = isStaged && this.hasRoomToSpare;
    return this.served(platter.flush(atUs), isStaged && !followsInBatch);
  }

  private stage(atUs: number, band: number, home: number, data: Payload): void {
    const total = sectorsOf(data);
    for (let done = 0; done < total;) {
      const cacheBand = this.cacheBandFor(atUs, band);
      const sectors = Math.min(total - done, this.log.room(cacheBand));
      const header = {
        kind: RecordKind.Data,
        seq: this.memory.rewriter.nextSeq++,
        home: home + done,
        sectors,
      };
      this.log.append(
        atUs,
        cacheBand,
        header,
        slicePayload(data, done, sectors),
        this.isBeingRewritten(home, home + 1),
      );
      done += sectors;
    }
  }

  override serveDiscard(atUs: number, sector: number, sectors: number): number {
    const { platter, log } = this;
    const start = this.homeOf(sector);
    if (!this.yields || this.isBeingRewritten(start, start + sectors)) this.finishRewrite(atUs);
    platter.geometry.forEachBand(start, sectors, (band, home, end) => {
      if (!log.holdsAny(home, end)) return void platter.discard(atUs, home, end - home);
      if (end - home === platter.geometry.bandSectors(band)) {
        // Nothing is left to merge, so the ledger can void the band's records at once.
        writeLedgerEntry(platter, atUs, band, this.memory.rewriter.nextSeq++);
        platter.resetBand(band);
        return log.merged(band);
      }
      const cacheBand = this.cacheBandFor(atUs, band);
      log.append(
        atUs,
        cacheBand,
        { kind: RecordKind.Zeros, seq: this.memory.rewriter.nextSeq++, home, sectors: end - home },
        [],
      );
    });
    return this.served(platter.flush(atUs), false);
  }

  override rebuild(): void {
    const { memory } = this;
    const ledger = readLedger(this.platter);
    memory.run = { nextSector: -1, sectors: 0 };
    const newest = this.log.rebuild(ledger);
    this.rewriter.resume(this.world.clock.nowUs, ledger, newest.seq);
    this.recovered(newest.cacheBand);
  }

  override stagedIn(sector: number): number {
    const place = this.log.placeOf(this.homeOf(sector));
    return place < 0 ? -1 : this.platter.geometry.bandOf(place);
  }

  override placeOf(operation: Operation, sector: number): number {
    const home = this.homeOf(sector);
    if (operation === 'read') {
      const place = this.log.placeOf(home);
      return place < 0 ? home : place;
    }
    const band = this.platter.geometry.bandOf(home);
    return this.settings.kind === 'host-aware' && this.mayGoHome(band, home, home + 1, false) ? home : -1;
  }

  override pieceOf(sector: number, sectors: number): number {
    return this.pieceToBandEnd(sector, sectors);
  }

  override writtenSectorsOf(band: number): number {
    return Math.max(
      super.writtenSectorsOf(band),
      this.log.stagedEnd(band) - this.platter.geometry.bandStart(band),
    );
  }

  override stagedSectors(): number {
    return this.memory.staging.liveSectors.reduce((sum, sectors) => sum + sectors, 0);
  }

  override roleOf(band: number): BandRole {
    return band < this.log.firstBand ? 'system' : band < this.reservedBands ? 'cache' : 'data';
  }

  override usageOf(band: number): BandUsage {
    const usage = super.usageOf(band);
    const { waiting, liveSectors } = this.memory.staging;
    if (this.roleOf(band) === 'cache') {
      usage.live = 0;
      usage.cached = liveSectors[band - this.log.firstBand];
      usage.dead = usage.writePointer - usage.cached;
    } else {
      usage.live = Math.max(0, usage.live - (waiting.get(band)?.superseded ?? 0));
      usage.cached = waiting.get(band)?.sectors ?? 0;
    }
    return usage;
  }

  override paintBand(band: number, paint: BlockPainter): void {
    paintWritten(this.platter, band, this.roleOf(band) === 'cache' ? 'dead' : 'live', paint);
    if (this.roleOf(band) !== 'system') this.log.paint(band, paint);
  }
}
