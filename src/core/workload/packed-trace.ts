// A trace is parsed once, into blocks of packed I/Os that the host keeps wherever it likes. Playing it then
// needs one block in memory, whatever the trace's size, and can resume at any I/O.

import type { Operation } from '../base/events.ts';
import type { Footprint } from './footprint.ts';

/**
 * An I/O is four doubles: its operation's place in this list plus 4 times its device's, its sector, its
 * sectors, and its time. That, and the size of a block, are part of the stored project format.
 */
export const OPERATIONS: Operation[] = ['read', 'write', 'discard', 'flush'];
export const IO_FIELDS = 4;
export const BLOCK_IOS = 8192;
export const TRACE_BLOCK_BYTES = BLOCK_IOS * IO_FIELDS * Float64Array.BYTES_PER_ELEMENT;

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
}

export interface TraceDevice extends TraceCounts {
  name: string;
  largestRequestBytes: number;
  /** Its size once it is compacted. */
  touchedBytes: number;
}

/** `smrlab trace --json` prints this. Programs read these names. */
export interface TraceSummary extends TraceCounts {
  format: string;
  devices: number;
  durationUs: number;
  /** In the order in which they first appear. */
  deviceList: TraceDevice[];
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

  add(operation: Operation, device: number, sector: number, sectors: number, timeUs: number): void {
    const { block } = this;
    block[this.length++] = OPERATIONS.indexOf(operation) + OPERATIONS.length * device;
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
