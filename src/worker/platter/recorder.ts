// Keeps the latest motions of one disk's head, and works out from the disk's events what each one was for.

import type { CleaningPhase, DiskEvent } from '../../core/base/events.ts';
import type { HeadNote } from '../../core/base/head-notes.ts';
import type { Disk } from '../../core/disk/disk.ts';
import { HEADER_SECTORS, readRecordHeader } from '../../core/disk/layers/record-header.ts';
import { Content } from '../../core/media/payload.ts';
import type { Change, Errand, Motion, Round, Stretch } from './motion.ts';

const MOST_MOTIONS = 2048;
/** A picture has no room for more. */
const MOST_CHANGES = 512;

export function stretchOf({ platter: { geometry } }: Disk, start: number, end: number): Stretch {
  const last = Math.max(start, end - 1);
  const to = geometry.trackOf(last) + (end - last) / geometry.trackSectors(geometry.bandOf(last));
  return { from: geometry.trackOf(start), to };
}

export class Recorder {
  motions: Motion[] = [];
  /** It has every motion from this moment on. */
  completeFrom = 0;
  /** What has been heard of the motion that comes next. */
  private next = { isWrite: false, passed: 0, destroyedSectors: 0, changes: [] as Change[] };
  private round: Round | null = null;
  private phase: CleaningPhase | null = null;
  /** What a log's victim held before it was emptied. */
  private victim: Change[] = [];

  /** The run has jumped, or has moved unseen. */
  restart(moment: number): void {
    this.completeFrom = moment;
    this.round = this.phase = null;
    if (this.motions.length > 0) this.motions = [];
    this.forgetNext();
  }

  private forgetNext(): void {
    this.next = { isWrite: false, passed: 0, destroyedSectors: 0, changes: [] };
  }

  hear(disk: Disk, event: DiskEvent): void {
    if (event.type === 'command-started') this.next.passed = event.passed;
    else if (event.type === 'cleaning') this.beginPhase(disk, event);
    else if (event.type === 'band-reclaimed') {
      const last = this.motions.at(-1);
      if (last?.round === this.round) last.changes.push(...this.victim);
      this.round = this.phase = null;
    }
  }

  private beginPhase(disk: Disk, event: Extract<DiskEvent, { type: 'cleaning' }>): void {
    const { band, phase, firstTrack, endTrack } = event;
    const { geometry } = disk.platter;
    const first = geometry.trackOf(geometry.bandStart(band));
    this.phase = phase;
    if (phase !== 'read' && phase !== 'gather' && this.round?.band === band) return;
    this.round = {
      band,
      firstTrack,
      from: first + firstTrack,
      to: first + endTrack,
      isMove: phase === 'gather',
      patches: [],
      startUs: Infinity,
      read: { beginUs: 0, endUs: 0 },
      write: { beginUs: Infinity, endUs: Infinity },
    };
    this.victim = [];
    if (phase !== 'gather') return;
    disk.paintBand(band, (start, end, was) => {
      const [stretch, last] = [stretchOf(disk, start, end), this.victim.at(-1)];
      if (last?.was === was && last.to >= stretch.from) last.to = stretch.to;
      else if (this.victim.length < MOST_CHANGES)
        this.victim.push({ ...stretch, was, tracksAfterHead: null });
    });
  }

  note(disk: Disk, note: HeadNote, moment: number): void {
    const { next } = this;
    const change = (start: number, end: number, was: Change['was'], tracksAfterHead: number): void => {
      if (start < end && next.changes.length < MOST_CHANGES)
        next.changes.push({ ...stretchOf(disk, start, end), was, tracksAfterHead });
    };
    switch (note.type) {
      case 'covering':
        return disk.platter.store.visit(note.start, note.end - note.start, (sector, run) => {
          if (run.content === Content.Destroyed) change(sector, sector + run.sectors, 'destroyed', 0);
        });
      case 'written':
        next.isWrite = true;
        return change(Math.max(note.start, note.pointer), note.end, 'empty', 0);
      case 'destroyed':
        next.destroyedSectors += note.end - note.start;
        return change(note.start, note.end, 'live', note.tracks);
      case 'patches':
        for (const { start, end, recordSector } of note.patches.slice(0, MOST_CHANGES)) {
          const source = recordSector && disk.platter.geometry.trackOf(recordSector + HEADER_SECTORS);
          this.round?.patches.push({ ...stretchOf(disk, start, end), source, fetchedUs: Infinity });
        }
        return;
      case 'motion':
        if (note.endUs > note.startUs) this.add(this.motionOf(disk, note, moment));
        return this.forgetNext();
    }
  }

  /** The host can be served between two motions of a cleaning, so each must fit the phase that is under way. */
  private errandOf(disk: Disk, kind: Motion['kind'], band: number): Errand {
    const { phase, round } = this;
    const role = disk.roleOf(band);
    if (round?.isMove) return kind === 'read' ? 'gather' : 'move';
    if (kind === 'think')
      return phase === 'merge' && this.motions.at(-1)?.errand !== 'stage' ? phase : 'stage';
    if (kind === 'read') {
      if (phase === 'merge' && role === 'cache') return phase;
      return phase === 'read' && band === round?.band && round.startUs === Infinity ? phase : 'host';
    }
    if (role === 'system') return phase === 'backup' ? phase : 'records';
    if (role === 'cache') return 'stage';
    return phase === 'rewrite' && band === round?.band ? phase : 'host';
  }

  private motionOf(disk: Disk, note: Extract<HeadNote, { type: 'motion' }>, moment: number): Motion {
    const { sector, sectors, fromTrack, startUs, arrivedUs, beginUs, endUs } = note;
    const { isWrite, ...heard } = this.next;
    const kind = sectors === 0 ? 'think' : isWrite ? 'write' : 'read';
    const band = disk.platter.geometry.bandOf(sectors === 0 ? Math.max(0, sector - 1) : sector);
    const errand = this.errandOf(disk, kind, band);
    const motion: Motion = {
      ...(kind === 'think' ? { from: fromTrack, to: fromTrack } : stretchOf(disk, sector, sector + sectors)),
      ...heard,
      ...{ moment, kind, errand, band, sectors, fromTrack, startUs, arrivedUs, beginUs, endUs },
      home: null,
      round: errand === 'host' || errand === 'stage' || errand === 'records' ? null : this.round,
    };
    if (errand === 'stage' && isWrite) noteHome(disk, motion, sector);
    if (motion.round) noteProgress(motion, motion.round);
    if (errand === 'rewrite') this.round = this.phase = null;
    return motion;
  }

  private add(motion: Motion): void {
    if (this.motions.push(motion) < 2 * MOST_MOTIONS) return;
    this.completeFrom = this.motions[MOST_MOTIONS - 1].moment + 1;
    this.motions = this.motions.slice(MOST_MOTIONS);
  }
}

/** A record's header says where its data belongs. The drive has yet to put the record in its map. */
function noteHome(disk: Disk, motion: Motion, sector: number): void {
  const header = readRecordHeader(disk.platter, sector);
  if (!header) return;
  const { home, sectors } = header;
  const stretch = stretchOf(disk, home, home + sectors);
  motion.home = { ...stretch, band: disk.platter.geometry.bandOf(home) };
  if (disk.stagedIn(home - disk.homeOf(0)) >= 0) return;
  const was = disk.platter.store.usedIn(home, sectors) > 0 ? 'live' : 'empty';
  motion.changes.push({ ...stretch, was, tracksAfterHead: null });
}

function noteProgress(motion: Motion, round: Round): void {
  const { errand, startUs, beginUs, endUs, changes } = motion;
  round.startUs = Math.min(round.startUs, startUs);
  if (errand === 'read' || errand === 'gather') round.read = { beginUs, endUs };
  if (errand === 'move' || errand === 'rewrite')
    round.write = { beginUs: Math.min(round.write.beginUs, beginUs), endUs };
  for (const patch of errand === 'read' ? [] : round.patches) {
    const { from, to, source } = patch;
    const isFetched = errand !== 'merge' || (source !== null && source >= motion.from && source < motion.to);
    if (isFetched) patch.fetchedUs = Math.min(patch.fetchedUs, errand === 'merge' ? endUs : startUs);
    if (errand !== 'rewrite' || source === null) continue;
    changes.push(
      { from, to, was: 'cached', tracksAfterHead: 0 },
      { from: source, to: source + to - from, was: 'cached', tracksAfterHead: null },
    );
  }
}
