// Changing data inside a shingled band: everything from the first changed track to the band's end must be
// written again. It goes in rounds, as much as the drive's buffer holds:
//
//   read     the old tracks, and the next ones, which writing these will destroy
//   merge    the new data in
//   backup   the result to the safety area, so that a power cut in the next phase loses nothing
//   rewrite  the tracks
//
// On an append-only disk a band can only be reset and written whole, so there is one round, from its start.
// Each phase is one step. Once begun, a band is finished before the drive serves anything else.

import type { RewritePhase, CleaningReason } from '../../base/events.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import { overlay, sectorsOf, slicePayload, type Patch, type Payload, type Run } from '../../media/payload.ts';
import type { DiskCounters } from '../disk.ts';
import type { Platter } from '../drive/platter.ts';
import { ledgerSectors, writeLedgerEntry } from './ledger.ts';
import { encodeRecordHeader, HEADER_SECTORS, readRecordHeader, RecordKind } from './record-header.ts';

export interface RewriteJob {
  band: number;
  seq: number;
  reason: CleaningReason;
  phase: RewritePhase;
  /** The platter sector at which this round starts, and the data from there on. */
  start: number;
  buffer: Payload;
  startedUs: number;
  mergedSectors: number;
  rewrittenSectors: number;
}

export interface RewriterState {
  job: RewriteJob | null;
  /** Numbers records and rewrites. */
  nextSeq: number;
}

/** Where the new data comes from. */
export interface PatchSource {
  /** Fetches the new data for a range of the platter into `patches`, and returns when it has. */
  collect(atUs: number, start: number, end: number, patches: Patch[]): number;
  /** The band now holds all of its new data. */
  merged(band: number): void;
}

export interface RewriterParts {
  world: DiskWorld;
  platter: Platter;
  counters: DiskCounters;
  bufferBytes: number;
  source: PatchSource;
}

/** The backup and the rewrite. */
const WRITES_PER_ROUND = 2;

function safetyHeader({ seq, start }: RewriteJob, end: number): Run {
  return encodeRecordHeader({ kind: RecordKind.SafetyCopy, seq, home: start, sectors: end - start });
}

export class BandRewriter {
  private readonly safetySector: number;

  constructor(
    readonly state: RewriterState,
    private readonly parts: RewriterParts,
  ) {
    this.safetySector = ledgerSectors(parts.platter.geometry.bands);
  }

  /** Starts on the band that holds `firstChanged`. */
  begin(atUs: number, firstChanged: number, reason: CleaningReason): RewriteJob {
    const { geometry, surface } = this.parts.platter;
    const band = geometry.bandOf(firstChanged);
    const offset = firstChanged - geometry.bandStart(band);
    const start = firstChanged - (surface.isAppendOnly ? offset : offset % geometry.trackSectors(band));
    const progress = { buffer: [], startedUs: atUs, mergedSectors: 0, rewrittenSectors: 0 };
    return (this.state.job = { band, seq: this.state.nextSeq++, reason, phase: 'read', start, ...progress });
  }

  /** Runs the job, if there is one, to its end. */
  finish(atUs: number): number {
    if (this.state.job && this.canSkipBuffer(this.state.job)) return this.rewriteAtOnce(atUs, this.state.job);
    while (this.state.job) atUs = this.advance(atUs, this.state.job);
    return atUs;
  }

  private roundEnd({ band, start }: RewriteJob): number {
    const { platter, bufferBytes } = this.parts;
    const trackSectors = platter.geometry.trackSectors(band);
    const tracks = platter.surface.isAppendOnly
      ? Infinity
      : Math.max(1, Math.floor(bufferBytes / SECTOR_BYTES / trackSectors));
    return Math.min(platter.geometry.bandStart(band + 1), start + tracks * trackSectors);
  }

  private announce({ band, start, reason }: RewriteJob, phase: RewritePhase, end: number): void {
    const { platter, world } = this.parts;
    if (!world.emit) return;
    const trackSectors = platter.geometry.trackSectors(band);
    const firstTrack = (start - platter.geometry.bandStart(band)) / trackSectors;
    const endTrack = firstTrack + Math.ceil((end - start) / trackSectors);
    world.emit({ type: 'cleaning', band, phase, reason, firstTrack, endTrack });
  }

  private collect(atUs: number, job: RewriteJob, end: number, patches: Patch[]): number {
    const doneUs = this.parts.source.collect(atUs, job.start, end, patches);
    for (const patch of patches) job.mergedSectors += sectorsOf(patch.data);
    return doneUs;
  }

  /** Runs one phase, and returns when it ends. */
  advance(atUs: number, job: RewriteJob): number {
    const { platter } = this.parts;
    const { band, phase, start, buffer } = job;
    const bandEnd = platter.geometry.bandStart(band + 1);
    const end = this.roundEnd(job);
    const heldEnd = Math.min(bandEnd, end + platter.overlapOf(band) * platter.geometry.trackSectors(band));
    this.announce(job, phase, end);

    switch (phase) {
      case 'read': {
        job.phase = 'merge';
        const from = start + sectorsOf(buffer);
        return from < heldEnd ? platter.read(atUs, from, heldEnd - from, buffer) : atUs;
      }
      case 'merge': {
        const patches: Patch[] = [];
        const doneUs = this.collect(atUs, job, end, patches);
        job.buffer = overlay(buffer, start, patches);
        job.phase = 'backup';
        return doneUs;
      }
      case 'backup':
        job.phase = 'rewrite';
        return platter.write(
          atUs,
          this.safetySector,
          [safetyHeader(job, heldEnd), ...buffer],
          HEADER_SECTORS,
        );
      case 'rewrite': {
        if (platter.surface.isAppendOnly) platter.resetBand(band);
        const doneUs = platter.write(atUs, start, slicePayload(buffer, 0, end - start));
        job.rewrittenSectors += end - start;
        Object.assign(job, {
          phase: 'read',
          start: end,
          buffer: slicePayload(buffer, end - start, heldEnd - end),
        });
        return end < bandEnd ? doneUs : this.commit(doneUs, job);
      }
    }
  }

  /** One whole round is left, the power lasts through it, and the band is the store's own and is not reset. */
  private canSkipBuffer(job: RewriteJob): boolean {
    const { platter, world } = this.parts;
    return (
      job.phase === 'read' &&
      job.buffer.length === 0 &&
      this.roundEnd(job) === platter.geometry.bandStart(job.band + 1) &&
      world.power.deviceWrites + WRITES_PER_ROUND <= world.power.cutAfterWrites &&
      !platter.surface.isAppendOnly &&
      !platter.store.base
    );
  }

  /** The same four phases, at the cost of the new data alone: the old data stays where it is. */
  private rewriteAtOnce(startUs: number, job: RewriteJob): number {
    const { platter } = this.parts;
    const { band, start } = job;
    const end = this.roundEnd(job);
    const patches: Patch[] = [];
    this.announce(job, 'read', end);
    let atUs = platter.head.access(startUs, start, end - start);
    this.announce(job, 'merge', end);
    atUs = this.collect(atUs, job, end, patches);
    platter.patch(band, patches);
    this.announce(job, 'backup', end);
    atUs = platter.writeCopy(atUs, this.safetySector, safetyHeader(job, end), start, end - start);
    this.announce(job, 'rewrite', end);
    job.rewrittenSectors += end - start;
    return this.commit(platter.writeAgain(atUs, band, start), job);
  }

  private commit(
    atUs: number,
    { band, seq, reason, mergedSectors, rewrittenSectors, startedUs }: RewriteJob,
  ): number {
    const { platter, source, counters, world } = this.parts;
    const doneUs = writeLedgerEntry(platter, atUs, band, seq);
    this.state.job = null;
    source.merged(band);
    counters[reason === 'idle' ? 'idleCleanings' : 'forcedCleanings']++;
    world.emit?.({
      type: 'band-cleaned',
      band,
      reason,
      mergedSectors,
      rewrittenSectors,
      durationUs: doneUs - startedUs,
    });
    return doneUs;
  }

  /** Platter sectors as they really are: between two rounds, some exist only in the buffer. */
  peek(sector: number, sectors: number): Payload {
    const onPlatter = this.parts.platter.store.read(sector, sectors);
    const { job } = this.state;
    if (!job) return onPlatter;
    const from = Math.max(sector, job.start);
    const to = Math.min(sector + sectors, job.start + sectorsOf(job.buffer));
    if (from >= to) return onPlatter;
    return overlay(onPlatter, sector, [
      { sector: from, data: slicePayload(job.buffer, from - job.start, to - from) },
    ]);
  }

  /** After a power cut: completes the rewrite, if any, that the safety area shows and the ledger does not. */
  resume(atUs: number, ledger: number[], newestRecordSeq: number): void {
    const { platter } = this.parts;
    Object.assign(this.state, {
      job: null,
      nextSeq: ledger.reduce((a, b) => Math.max(a, b), newestRecordSeq) + 1,
    });
    const copy = readRecordHeader(platter, this.safetySector);
    if (!copy || copy.seq <= ledger[platter.geometry.bandOf(copy.home)]) return;
    this.state.nextSeq = Math.max(this.state.nextSeq, copy.seq + 1);
    const job = this.begin(atUs, copy.home, 'forced');
    job.phase = 'rewrite';
    this.finish(platter.read(atUs, this.safetySector + HEADER_SECTORS, copy.sectors, job.buffer));
  }
}
