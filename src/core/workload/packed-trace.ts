// A trace is parsed once, into blocks of packed I/Os that the host keeps wherever it likes. Playing it then
// needs one block in memory, whatever the trace's size, and can resume at any I/O.

import type { Operation } from '../base/events.ts';
import { ZONE_COMMANDS, type ZoneCommand, type ZoneCounts } from '../base/zone-commands.ts';
import type { Footprint } from './footprint.ts';
import type { TraceZones } from './trace-zones.ts';

/**
 * An I/O is four doubles: its header, its sector, its sectors, and its time. The header is its operation's place in
 * this list + 4 × its device + 2¹⁸ × its flags + 2²⁴ × its task. Flags and task are 0 where the trace does not give
 * them. A zone command has a flag of its own: on a write that means an append, and a discard's other flags then give
 * the command's place in ZONE_COMMANDS. All that, and the size of a block, are part of the stored project format.
 */
const OPERATIONS: Operation[] = ['read', 'write', 'discard', 'flush'];
const FLAGS_UNIT = 1 << 18;
const ZONE_FLAG = 32;
const TASK_UNIT = 1 << 24;
export const IO_FIELDS = 4;
export const BLOCK_IOS = 8192;
export const TRACE_BLOCK_BYTES = BLOCK_IOS * IO_FIELDS * Float64Array.BYTES_PER_ELEMENT;

export function headerOf(operation: Operation, device: number, flags: number, task: number): number {
  return OPERATIONS.indexOf(operation) + OPERATIONS.length * device + FLAGS_UNIT * flags + TASK_UNIT * task;
}

/** Only an append has flags and a task. */
export function zoneHeaderOf(command: ZoneCommand, device: number, flags: number, task: number): number {
  return command === 'append'
    ? headerOf('write', device, ZONE_FLAG + flags, task)
    : headerOf('discard', device, ZONE_FLAG + ZONE_COMMANDS.indexOf(command), 0);
}

export function partsOfHeader(header: number): {
  operation: Operation;
  device: number;
  flags: number;
  task: number;
  zoneCommand?: ZoneCommand;
} {
  const task = Math.floor(header / TASK_UNIT);
  const rest = (header - task * TASK_UNIT) | 0;
  const operation = OPERATIONS[rest % OPERATIONS.length];
  const device = Math.floor((rest % FLAGS_UNIT) / OPERATIONS.length);
  const flags = Math.floor(rest / FLAGS_UNIT);
  if (flags < ZONE_FLAG) return { operation, device, flags, task };
  return operation === 'write'
    ? { operation, device, flags: flags - ZONE_FLAG, task, zoneCommand: 'append' }
    : { operation, device, flags: 0, task, zoneCommand: ZONE_COMMANDS[flags - ZONE_FLAG] };
}

export interface TraceCounts {
  /** Reads and writes. */
  requests: number;
  reads: number;
  writes: number;
  discards: number;
  flushes: number;
  bytesRead: number;
  bytesWritten: number;
  highestEndOffset: number;
  /** Only if there are any. */
  zoneCommands?: ZoneCounts;
}

export interface TraceDevice extends TraceCounts {
  name: string;
  largestRequestBytes: number;
  /** Its size once it is compacted. */
  touchedBytes: number;
  /** Only if it is zoned. */
  zones?: TraceZones;
}

export interface TraceProcess {
  /** Its number, or its name in a trace that has no numbers. */
  id: string;
  /** Empty if the trace does not give it. */
  name: string;
  /** Reads and writes. */
  requests: number;
}

/** How many reads and writes have each flag. */
export interface FlagCounts {
  sync: number;
  metadata: number;
  readAhead: number;
  fua: number;
}

/** `smrlab trace --json` prints this. Programs read these names. */
export interface TraceSummary extends TraceCounts {
  format: string;
  devices: number;
  durationUs: number;
  /** In the order in which they first appear. */
  deviceList: TraceDevice[];
  /** Those that read or write; 0 if the trace names none. A stored trace may lack this and the next two. */
  processes?: number;
  /** The busiest ones, the busiest first. */
  processList?: TraceProcess[];
  /** Null if the trace has no flags. */
  flags?: FlagCounts | null;
  /** What was assumed, adjusted or left out. */
  notes: string[];
}

export interface Trace {
  summary: TraceSummary;
  footprint: Footprint;
  /** The block that starts `index × TRACE_BLOCK_BYTES` bytes into all that the sink was given. */
  block(index: number): Float64Array;
}

export interface BlockSink {
  /** The block is used again after the call. */
  add(block: Float64Array<ArrayBuffer>): void;
  /** Forgets the blocks so far. */
  clear(): void;
}

export class TracePacker {
  private readonly block = new Float64Array(BLOCK_IOS * IO_FIELDS);
  private length = 0;

  constructor(private readonly sink: BlockSink) {}

  add(header: number, sector: number, sectors: number, timeUs: number): void {
    const { block } = this;
    block[this.length++] = header;
    block[this.length++] = sector;
    block[this.length++] = sectors;
    block[this.length++] = timeUs;
    if (this.length === block.length) this.flush();
  }

  flush(): void {
    if (this.length > 0) this.sink.add(this.block.subarray(0, this.length));
    this.length = 0;
  }
}
