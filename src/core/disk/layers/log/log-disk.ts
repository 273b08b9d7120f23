// The log-structured layer. Nothing has a fixed place: each 4 KiB block is appended to an open band, and
// a map says where its latest copy is. The disk is larger than the volume by a spare share, and the less
// spare there is, the fuller the bands are that the cleaner must copy.

import type { Operation } from '../../../base/events.ts';
import type { PolicyPart } from '../../../base/policy-interface.ts';
import { roundUp, SECTOR_BYTES } from '../../../base/units.ts';
import { sectorsOf, slicePayload, zeroRun, type Payload } from '../../../media/payload.ts';
import { DirectDisk } from '../../direct-disk.ts';
import type { BandStatus, BandUsage, BlockPainter, DiskEnvironment, Gauge, SectorRange } from '../../disk.ts';
import { geometryOf, isAppendOnly } from '../../settings.ts';
import { placementOf } from './band-lists.ts';
import { BandLog, createBandLogState, type BandLogState } from './band-log.ts';
import {
  BlockMap,
  createBlockMapState,
  LOG_BLOCK_SECTORS as BLOCK,
  UNMAPPED,
  type BlockMapState,
} from './block-map.ts';
import { discardTableSectors, LogRecords } from './log-records.ts';

interface LogState {
  map: BlockMapState;
  bands: BandLogState;
}

/** Open bands and the cleaner's reserve come on top of the spare share. */
function bandsNeeded(environment: DiskEnvironment): number {
  const { settings, sizeSectors } = environment;
  const { streams, cleanerStreams } = placementOf(environment);
  const volumeBands = (sizeSectors * SECTOR_BYTES) / settings.band_size;
  return (
    Math.max(Math.round(volumeBands / (1 - settings.spare)), Math.ceil(volumeBands) + 1) +
    cleanerStreams +
    streams.length -
    1
  );
}

export class LogDisk extends DirectDisk {
  override takesMore = true;
  private readonly memory: LogState;
  private readonly map: BlockMap;
  private readonly records: LogRecords;
  private readonly log: BandLog;

  constructor(private readonly environment: DiskEnvironment) {
    const { world, settings, sizeSectors } = environment;
    const bandSectors = settings.band_size / SECTOR_BYTES;
    const volumeBlocks = Math.ceil(sizeSectors / BLOCK);
    const reservedBands = Math.ceil(discardTableSectors(volumeBlocks) / bandSectors);
    const geometry = geometryOf(settings, {
      reservedBands,
      capacitySectors: bandsNeeded(environment) * bandSectors,
    });
    const isShingled = (band: number): boolean => band >= reservedBands;
    super(
      environment,
      { geometry, isShingled, overlapTracks: settings.overlap_tracks, isAppendOnly: isAppendOnly(settings) },
      reservedBands,
    );
    const { platter, state } = this;
    this.memory = (state.layer ??= this.blankMemory()) as LogState;
    this.map = new BlockMap(this.memory.map, bandSectors / BLOCK);
    this.records = new LogRecords(platter, this.map, volumeBlocks);
    this.log = new BandLog(this.memory.bands, {
      world,
      settings,
      platter,
      counters: state.counters,
      map: this.map,
      records: this.records,
      volumeBlocks,
      dataBands: geometry.bands - reservedBands,
    });
  }

  get roomSectors(): number {
    return this.log.lists.roomBlocks * BLOCK;
  }

  private blankMemory(): LogState {
    const { bands } = this.platter.geometry;
    return {
      map: createBlockMapState(bands),
      bands: createBandLogState(this.reservedBands, bands, placementOf(this.environment)),
    };
  }

  override peekStored(sector: number, sectors: number, into: Payload): void {
    this.map.forEachPiece(sector, sectors, (from, length) =>
      from === UNMAPPED ? into.push(zeroRun(length)) : this.platter.peek(from, length, into),
    );
  }

  override serveRead(atUs: number, sector: number, sectors: number, into: Payload): number {
    this.map.forEachPiece(sector, sectors, (from, length) =>
      from === UNMAPPED ? into.push(zeroRun(length)) : this.platter.read(atUs, from, length, into),
    );
    return this.platter.flush(atUs);
  }

  override serveWrite(atUs: number, sector: number, data: Payload): number {
    this.state.counters.hostSectors += sectorsOf(data);
    return this.writeBlocks(atUs, sector, data);
  }

  /** A part of a block is first filled out with what the block holds. */
  private writeBlocks(atUs: number, sector: number, data: Payload): number {
    const end = sector + sectorsOf(data);
    const wholeStart = sector - (sector % BLOCK);
    const wholeEnd = roundUp(end, BLOCK);
    let whole = data;
    if (wholeStart < sector || wholeEnd > end) {
      this.serveRead(atUs, wholeStart, sector - wholeStart, (whole = []));
      for (const run of data) whole.push(run);
      this.serveRead(atUs, end, wholeEnd - end, whole);
    }
    for (let start = wholeStart; start < wholeEnd; start += BLOCK)
      this.log.write(atUs, start / BLOCK, slicePayload(whole, start - wholeStart, BLOCK));
    return this.platter.flush(atUs);
  }

  override serveDiscard(atUs: number, sector: number, sectors: number): number {
    const end = sector + sectors;
    const wholeStart = Math.min(roundUp(sector, BLOCK), end);
    const wholeEnd = Math.max(end - (end % BLOCK), wholeStart);
    for (const [from, to] of [
      [sector, wholeStart],
      [wholeEnd, end],
    ]) {
      if (from < to && this.homeOf(from) !== UNMAPPED) this.writeBlocks(atUs, from, [zeroRun(to - from)]);
    }
    if (wholeStart < wholeEnd)
      this.records.discard(atUs, wholeStart / BLOCK, wholeEnd / BLOCK, this.memory.bands.nextSeq++);
    return this.platter.flush(atUs);
  }

  override rebuild(): void {
    const blank = this.blankMemory();
    Object.assign(this.memory.map, blank.map);
    Object.assign(this.memory.bands, blank.bands);
    this.map.countLive();
    const { newestOfBand, newest } = this.records.rebuild();
    this.log.adopt(newestOfBand, newest);
  }

  override policyParts(): PolicyPart[] {
    return [this.log.lists.policyPart, ...super.policyParts()];
  }

  override placeOf(operation: Operation, sector: number): number {
    return operation === 'read' ? this.homeOf(sector) : -1;
  }

  override homeOf(sector: number): number {
    const physical = this.map.physicalOf(Math.floor(sector / BLOCK));
    return physical === UNMAPPED ? UNMAPPED : physical * BLOCK + (sector % BLOCK);
  }

  override hostRangesOf(band: number): SectorRange[] {
    const ranges: SectorRange[] = [];
    this.map.forEachLive(band, (logical) => ranges.push([logical * BLOCK, (logical + 1) * BLOCK]));
    return ranges;
  }

  override usageOf(band: number): BandUsage {
    const usage = super.usageOf(band);
    if (band < this.reservedBands) return usage;
    usage.live = this.memory.map.liveBlocks[band] * BLOCK;
    usage.dead = usage.writePointer - usage.live;
    return usage;
  }

  override statusOf(band: number): BandStatus | null {
    return band < this.reservedBands ? null : this.log.lists.statusOf(band);
  }

  override paintBand(band: number, paint: BlockPainter): void {
    if (band < this.reservedBands) return super.paintBand(band, paint);
    let position = this.platter.geometry.bandStart(band);
    this.map.forEachLive(band, (_logical, physical) => {
      if (position < physical * BLOCK) paint(position, physical * BLOCK, 'dead');
      paint(physical * BLOCK, (position = (physical + 1) * BLOCK), 'live');
    });
    if (position < this.platter.pointerSector(band))
      paint(position, this.platter.pointerSector(band), 'dead');
  }

  override gauges(): Gauge[] {
    return [
      {
        name: 'free bands',
        used: this.memory.bands.free.length,
        limit: this.platter.geometry.bands - this.reservedBands,
        unit: 'count',
      },
    ];
  }
}
