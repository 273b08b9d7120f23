// Changing data inside a shingled band: everything from the first changed track to the band's end must be
// written again. It goes in rounds, as much as the drive's buffer holds:
//
//   read     the old tracks, and the next ones, which writing these will destroy
//   merge    the new data in
//   backup   the result to the safety area, so that a power cut in the next phase loses nothing
//   rewrite  the tracks
//
// On an append-only disk a band can only be reset and written whole, so there is one round, from its start.
// The drive may serve the host between two phases, and in the middle of the merge.

import type { RewritePhase, CleaningReason } from '../../base/events.ts';
import { noteCleaning } from '../../base/details.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { NEVER, type DiskWorld } from '../../base/world.ts';
import {
  overlay,
  sectorsOf,
  slicePayload,
  zeroRun,
  type Patch,
  type Payload,
  type Run,
} from '../../media/payload.ts';
import type { DiskCounters, SectorRange } from '../disk.ts';
import type { Platter } from '../drive/platter.ts';
import type { DiskSettings } from '../settings.ts';
import { endOfRun } from './empty-tracks.ts';
import { gather, isGathered, startGathering, type Gathering, type Place } from './gathering.ts';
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
  /** Where the run of rounds ends, if empty tracks are skipped. Otherwise it ends with the band. */
  runEnd?: number;
  /** In the middle of a merge. */
  gathering?: Gathering;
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
  /** The new data for a range of the platter, in order. Each patch says where the head must read it, if anywhere. */
  patchesOf(start: number, end: number): (Patch & { record: Place | null })[];
  /** After a power cut: whether a band has new data that is newer than its rewrite, and so must outlast that. */
  keepNewer(band: number, seq: number): boolean;
  /** The band now holds all of its new data. */
  merged(band: number): void;
}

export interface RewriterParts {
  world: DiskWorld;
  platter: Platter;
  counters: DiskCounters;
  settings: DiskSettings;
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
    const band = this.parts.platter.geometry.bandOf(firstChanged);
    const progress = { start: 0, buffer: [], startedUs: atUs, mergedSectors: 0, rewrittenSectors: 0 };
    const job: RewriteJob = { band, seq: this.state.nextSeq++, reason, phase: 'read', ...progress };
    this.startRun(job, firstChanged);
    return (this.state.job = job);
  }

  private get skipsEmptyTracks(): boolean {
    const { settings, platter } = this.parts;
    return settings.kind === 'host-aware' && settings.skip_empty_tracks && !platter.store.base;
  }

  private changedFrom(band: number, sector: number): SectorRange[] {
    const { source, platter } = this.parts;
    return source
      .patchesOf(sector, platter.geometry.bandStart(band + 1))
      .map((patch) => [patch.sector, patch.sector + sectorsOf(patch.data)]);
  }

  private startRun(job: RewriteJob, firstChanged: number, leastEnd: number = firstChanged + 1): void {
    const { platter } = this.parts;
    const offset = firstChanged - platter.geometry.bandStart(job.band);
    job.start =
      firstChanged -
      (platter.surface.isAppendOnly ? offset : offset % platter.geometry.trackSectors(job.band));
    if (this.skipsEmptyTracks)
      job.runEnd = endOfRun(platter, leastEnd, this.changedFrom(job.band, job.start));
  }

  private runEndOf(job: RewriteJob): number {
    return job.runEnd ?? this.parts.platter.geometry.bandStart(job.band + 1);
  }

  /** Does the whole band that holds `firstChanged` for a command that waits. The head is then busy until it is done. */
  rewrite(atUs: number, firstChanged: number): void {
    const startUs = this.parts.platter.flush(atUs);
    this.begin(startUs, firstChanged, 'forced');
    noteCleaning(this.parts.world, startUs, this.finish(atUs));
  }

  /** Runs the job, if there is one, to its end. */
  finish(atUs: number): number {
    if (this.state.job && this.canSkipBuffer(this.state.job)) return this.rewriteAtOnce(atUs, this.state.job);
    while (this.state.job) atUs = this.advance(atUs, this.state.job);
    return atUs;
  }

  private roundEnd(job: RewriteJob): number {
    const { platter, settings } = this.parts;
    const trackSectors = platter.geometry.trackSectors(job.band);
    const tracks = platter.surface.isAppendOnly
      ? Infinity
      : Math.max(1, Math.floor(settings.buffer_size / SECTOR_BYTES / trackSectors));
    return Math.min(this.runEndOf(job), job.start + tracks * trackSectors);
  }

  private announce({ band, start, reason }: RewriteJob, phase: RewritePhase, end: number): void {
    const { platter, world } = this.parts;
    if (!world.emit) return;
    const trackSectors = platter.geometry.trackSectors(band);
    const firstTrack = (start - platter.geometry.bandStart(band)) / trackSectors;
    const endTrack = firstTrack + Math.ceil((end - start) / trackSectors);
    world.emit({ type: 'cleaning', band, phase, reason, firstTrack, endTrack });
  }

  /** Fetches the round's new data, and hands it to `merge` once it has all. Returns the time. */
  private collect(atUs: number, untilUs: number, job: RewriteJob, merge: (patches: Patch[]) => void): number {
    const { source, platter, settings } = this.parts;
    const find = (): ReturnType<PatchSource['patchesOf']> => source.patchesOf(job.start, this.roundEnd(job));
    const found = job.gathering ? null : find();
    if (found)
      this.parts.world.onHead?.(platter.state.head, {
        type: 'patches',
        patches: found.map(({ sector, data, record }) => ({
          start: sector,
          end: sector + sectorsOf(data),
          recordSector: record?.sector ?? null,
        })),
      });
    const gathering = (job.gathering ??= startGathering(
      found?.flatMap(({ record }) => record ?? []) ?? [],
      settings,
    ));
    const doneUs = gather(gathering, { atUs, untilUs }, platter.head, settings);
    if (!isGathered(gathering)) return doneUs;
    delete job.gathering;
    const patches = found ?? find();
    for (const patch of patches) job.mergedSectors += sectorsOf(patch.data);
    merge(patches);
    return doneUs;
  }

  /** Runs one phase, or of a merge as much as it can begin before `untilUs`. Returns when that ends. */
  advance(atUs: number, job: RewriteJob, untilUs: number = NEVER): number {
    const { platter } = this.parts;
    const { band, phase, start, buffer } = job;
    const runEnd = this.runEndOf(job);
    const end = this.roundEnd(job);
    const heldEnd = Math.min(runEnd, end + platter.overlapOf(band) * platter.geometry.trackSectors(band));
    if (!job.gathering) this.announce(job, phase, end);

    switch (phase) {
      case 'read': {
        job.phase = 'merge';
        const from = start + sectorsOf(buffer);
        if (from >= heldEnd) return atUs;
        if (job.runEnd === undefined || platter.store.usedIn(from, heldEnd - from) > 0)
          return platter.read(atUs, from, heldEnd - from, buffer);
        buffer.push(zeroRun(heldEnd - from));
        return atUs;
      }
      case 'merge':
        return this.collect(atUs, untilUs, job, (patches) => {
          job.buffer = overlay(buffer, start, patches);
          job.phase = 'backup';
        });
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
        if (end < runEnd) return doneUs;
        const next = job.runEnd === undefined ? undefined : this.changedFrom(band, end).at(0);
        if (!next) return this.commit(doneUs, job);
        this.startRun(job, next[0]);
        return doneUs;
      }
    }
  }

  /** One whole round is left, the power lasts through it, and the band is the store's own and is not reset. */
  private canSkipBuffer(job: RewriteJob): boolean {
    const { platter, world } = this.parts;
    return (
      job.phase === 'read' &&
      job.buffer.length === 0 &&
      job.runEnd === undefined &&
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
    this.announce(job, 'read', end);
    let atUs = platter.head.access(startUs, start, end - start);
    this.announce(job, 'merge', end);
    atUs = this.collect(atUs, NEVER, job, (patches) => platter.patch(band, patches));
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
    if (this.parts.source.keepNewer(job.band, copy.seq)) job.seq = copy.seq;
    // A run may now have to be longer than it was, and the copy then does not hold a whole round.
    if (job.runEnd === undefined) job.phase = 'rewrite';
    else this.startRun(job, copy.home, copy.home + copy.sectors);
    this.finish(platter.read(atUs, this.safetySector + HEADER_SECTORS, copy.sectors, job.buffer));
  }
}
