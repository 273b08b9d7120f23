// Takes a trace's rows in their final order: checks the limits, counts, packs, and keeps a few for the preview.

import { InputError } from '../../base/errors.ts';
import { formatBytes, formatCount, SECTOR_BYTES } from '../../base/units.ts';
import { countZoneCommand, isManagement, noZoneCounts } from '../../base/zone-commands.ts';
import { FootprintBuilder, touchedSectors, type Footprint } from '../footprint.ts';
import { MAX_REQUEST_BYTES, MAX_TRACE_DEVICES, MAX_VOLUME_BYTES } from '../limits.ts';
import {
  headerOf,
  TracePacker,
  zoneHeaderOf,
  type BlockSink,
  type FlagCounts,
  type TraceCounts,
  type TraceDevice,
  type TraceSummary,
} from '../packed-trace.ts';
import type { TraceZones } from '../trace-zones.ts';
import { IoFlag } from '../workload.ts';
import type { Doubt } from './doubts.ts';
import type { Format, Row } from './format.ts';
import { checkPlausibility, JUDGED_ROWS } from './plausible-rows.ts';
import type { Reading } from './reading.ts';
import type { ZonedRow } from './zones/zoned-row.ts';

const FIRST_ROWS = 5;
const MOST_POINTS = 6000;
const LONGEST_DEVICE_NAME = 4096;

/** A row's device is its place in the summary's list. */
export type ShownRow = Omit<ZonedRow, 'device'> & { device: number };

export interface Glimpse {
  first: ShownRow[];
  /** Spread evenly over the trace's I/Os. */
  points: ShownRow[];
  /** They are among the summary's notes too. */
  doubts: Doubt[];
}

function zeroCounts(): TraceCounts {
  return {
    requests: 0,
    reads: 0,
    writes: 0,
    discards: 0,
    flushes: 0,
    bytesRead: 0,
    bytesWritten: 0,
    highestEndOffset: 0,
  };
}

function count(counts: TraceCounts, { operation, offsetBytes, lengthBytes, zoneCommand }: ZonedRow): void {
  if (zoneCommand) countZoneCommand((counts.zoneCommands ??= noZoneCounts()), zoneCommand);
  if (isManagement(zoneCommand)) return;
  if (operation === 'flush') return void counts.flushes++;
  counts.highestEndOffset = Math.max(counts.highestEndOffset, offsetBytes + lengthBytes);
  if (operation === 'discard') return void counts.discards++;
  counts.requests++;
  counts[operation === 'read' ? 'reads' : 'writes']++;
  counts[operation === 'read' ? 'bytesRead' : 'bytesWritten'] += lengthBytes;
}

function countFlags(counts: FlagCounts, flags: number): void {
  if (flags & IoFlag.Sync) counts.sync++;
  if (flags & IoFlag.Metadata) counts.metadata++;
  if (flags & IoFlag.ReadAhead) counts.readAhead++;
  if (flags & IoFlag.Fua) counts.fua++;
}

function faultOf({ operation, offsetBytes, lengthBytes, device }: Row): string | null {
  if (device.length > LONGEST_DEVICE_NAME)
    return `the device’s name is longer than ${LONGEST_DEVICE_NAME} characters`;
  // Two such names could not be told apart.
  if (device.includes('\ufffd'))
    return 'the device’s name is not UTF-8 or UTF-16; save the file as one of those';
  if (operation === 'flush') return null;
  if (operation !== 'discard' && lengthBytes > MAX_REQUEST_BYTES)
    return `the request is ${formatBytes(lengthBytes)} long, and the limit is ${formatBytes(MAX_REQUEST_BYTES)}`;
  return offsetBytes + lengthBytes > MAX_VOLUME_BYTES
    ? `the request ends beyond the largest volume, ${formatBytes(MAX_VOLUME_BYTES)}`
    : null;
}

export interface TraceResult {
  summary: TraceSummary;
  footprint: Footprint;
  glimpse: Glimpse;
}

export class Survey {
  private readonly packer: TracePacker;
  private readonly footprint = new FootprintBuilder();
  private readonly totals = zeroCounts();
  private readonly devices: TraceDevice[] = [];
  private readonly deviceNumbers = new Map<string, number>();
  private readonly glimpse: Glimpse = { first: [], points: [], doubts: [] };
  private readonly judged: Row[] = [];
  private flagCounts: FlagCounts | null = null;
  private ios = 0;
  private stride = 1;
  private originUs = 0;
  private durationUs = 0;

  constructor(
    private readonly reading: Reading,
    sink: BlockSink,
  ) {
    this.packer = new TracePacker(sink);
  }

  private numberOf(text: string): number {
    const known = this.deviceNumbers.get(text);
    if (known !== undefined) return known;
    // Joining copies the name; a slice would keep its whole chunk of the file alive.
    const name = [...text.normalize()].join('');
    if (!this.deviceNumbers.has(name)) {
      if (this.devices.length === MAX_TRACE_DEVICES)
        throw new InputError(
          `it has more than ${formatCount(MAX_TRACE_DEVICES)} devices; is the device’s column right? If it names files, give it that role (--columns file=NAME)`,
        );
      this.deviceNumbers.set(name, this.devices.length);
      this.devices.push({ name: name || '0', ...zeroCounts(), largestRequestBytes: 0, touchedBytes: 0 });
    }
    return this.deviceNumbers.get(name) ?? 0;
  }

  /** Files whose rows name no device are each a device. */
  add(row: ZonedRow, fileName: string): void {
    const { reading } = this;
    const { operation, offsetBytes, lengthBytes, place } = row;
    const fault = faultOf(row);
    if (fault) return reading.reject(new InputError(fault), place);
    if (this.ios === 0) this.originUs = row.timeUs;
    const timeUs = Math.round((row.timeUs - this.originUs) * 1000) / 1000;
    if (timeUs < this.durationUs) reading.tally('Played in file order though the time runs backwards', place);
    else this.durationUs = timeUs;

    const device = this.numberOf(row.device || fileName);
    count(this.totals, row);
    count(this.devices[device], row);
    const hasRange = operation !== 'flush' && (lengthBytes > 0 || isManagement(row.zoneCommand));
    if (operation !== 'flush' && !hasRange) reading.tally('Counted though the length is 0', place);
    if (hasRange && (offsetBytes % SECTOR_BYTES !== 0 || lengthBytes % SECTOR_BYTES !== 0))
      reading.tally('Widened to whole sectors', place);
    const sector = hasRange ? Math.floor(offsetBytes / SECTOR_BYTES) : 0;
    const sectors = hasRange ? Math.ceil((offsetBytes + lengthBytes) / SECTOR_BYTES) - sector : 0;
    this.packer.add(this.headerOf(row, device), sector, sectors, timeUs);
    if (hasRange && operation !== 'discard') {
      const own = this.devices[device];
      own.largestRequestBytes = Math.max(own.largestRequestBytes, sectors * SECTOR_BYTES);
      this.footprint.touch(device, sector, sectors);
    }
    if (this.ios < JUDGED_ROWS && !isManagement(row.zoneCommand)) this.judged.push(row);
    if (this.ios < FIRST_ROWS) this.glimpse.first.push({ ...row, timeUs, device });
    if (this.ios++ % this.stride === 0) this.keepPoint({ ...row, timeUs, device });
  }

  /** The sender and the flags matter only for reads and writes, and are counted here. */
  private headerOf(row: ZonedRow, device: number): number {
    const { operation, zoneCommand, process = null, processName = '', flags = 0 } = row;
    if (isManagement(zoneCommand)) return zoneHeaderOf(zoneCommand, device, 0, 0);
    if (operation === 'flush' || operation === 'discard') return headerOf(operation, device, 0, 0);
    if (flags !== 0) countFlags((this.flagCounts ??= { sync: 0, metadata: 0, readAhead: 0, fua: 0 }), flags);
    const task = process === null ? 0 : this.reading.processes.count(process, processName);
    return zoneCommand
      ? zoneHeaderOf(zoneCommand, device, flags, task)
      : headerOf(operation, device, flags, task);
  }

  setZones(device: string, zones: TraceZones): void {
    this.devices[this.numberOf(device)].zones = zones;
  }

  private keepPoint(row: ShownRow): void {
    if (this.glimpse.points.push(row) < MOST_POINTS) return;
    this.glimpse.points = this.glimpse.points.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  finish(format: Format): TraceResult {
    checkPlausibility(this.judged, format, this.reading);
    this.glimpse.doubts = this.reading.doubts;
    const notes = this.reading.notes();
    if (this.totals.requests === 0)
      throw new InputError(['it holds no read or write.', ...notes].join(' ').replace(/\.$/, ''));
    this.packer.flush();
    const footprint = this.footprint.finish();
    this.devices.forEach((device, i) => (device.touchedBytes = touchedSectors(footprint, i) * SECTOR_BYTES));
    const { totals, devices, durationUs } = this;
    const summary = {
      format: format.name,
      ...totals,
      devices: devices.length,
      durationUs,
      deviceList: devices,
      ...this.reading.processes.summary(),
      flags: this.flagCounts,
      notes,
    };
    return { summary, footprint, glimpse: this.glimpse };
  }
}
