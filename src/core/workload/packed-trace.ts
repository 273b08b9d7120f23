// A trace is parsed once, into blocks of packed I/Os that the host keeps wherever it likes. Playing it then
// needs one block in memory, whatever the trace's size, and can resume at any I/O.

import type { Operation } from '../base/events.ts';
import type { Io, Workload, WorkloadCursor } from './workload.ts';

/** The numbering, the block size and the four doubles of an I/O are part of the stored project format. */
const OPERATIONS: Operation[] = ['read', 'write', 'discard', 'flush'];
const BLOCK_IOS = 8192;
const FIELDS = 4;
export const TRACE_BLOCK_BYTES = BLOCK_IOS * FIELDS * Float64Array.BYTES_PER_ELEMENT;

export interface TraceSummary {
  format: string;
  /** Reads and writes. */
  requests: number;
  reads: number;
  writes: number;
  discards: number;
  flushes: number;
  bytesRead: number;
  bytesWritten: number;
  highestEndOffset: number;
  durationUs: number;
  /** What was assumed or adjusted. */
  notes: string[];
}

export interface Trace {
  summary: TraceSummary;
  /** The block that starts `index × TRACE_BLOCK_BYTES` bytes into all that the packer gave out. */
  block(index: number): Float64Array;
}

export class TracePacker {
  private block = new Float64Array(BLOCK_IOS * FIELDS);
  private length = 0;

  constructor(private readonly emit: (block: Float64Array<ArrayBuffer>) => void) {}

  add(operation: Operation, sector: number, sectors: number, timeUs: number): void {
    const { block } = this;
    block[this.length++] = OPERATIONS.indexOf(operation);
    block[this.length++] = sector;
    block[this.length++] = sectors;
    block[this.length++] = timeUs;
    if (this.length === block.length) this.flush();
  }

  flush(): void {
    if (this.length > 0) this.emit(this.block.slice(0, this.length));
    this.length = 0;
  }
}

/** Follows the timestamps, or ignores them if a think time is given. */
export function createReplay(trace: Trace, thinkTimeUs: number | null): Workload {
  const { requests, discards, flushes } = trace.summary;
  let loadedIndex = -1;
  let block: Float64Array = new Float64Array(0);

  function next(cursor: WorkloadCursor): Io | null {
    if (cursor.index >= requests + discards + flushes) return null;
    const index = Math.floor(cursor.index / BLOCK_IOS);
    if (index !== loadedIndex) [block, loadedIndex] = [trace.block(index), index];
    const pauseUs = cursor.index === 0 ? 0 : (thinkTimeUs ?? 0);
    const at = (cursor.index++ % BLOCK_IOS) * FIELDS;
    const notBeforeUs = thinkTimeUs === null ? block[at + 3] : 0;
    return {
      operation: OPERATIONS[block[at]],
      volume: 0,
      task: 0,
      sector: block[at + 1],
      sectors: block[at + 2],
      notBeforeUs,
      pauseUs,
    };
  }
  return { requests, next };
}
