// A trace in the browser. The packed I/Os are one Blob, which the browser keeps out of memory.

import { InputError, messageOf } from '../core/base/errors.ts';
import { TRACE_BLOCK_BYTES, type Trace } from '../core/workload/packed-trace.ts';
import { TraceReader } from '../core/workload/traces/trace-reader.ts';
import type { StoredTrace } from './projects.ts';

/** Exists only in workers. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const CHUNK_BYTES = 1 << 20;

export async function importTrace(file: File, onProgress: (share: number) => void): Promise<StoredTrace> {
  const parts: Blob[] = [];
  const reader = new TraceReader((block) => parts.push(new Blob([block])));
  try {
    for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
      onProgress(offset / file.size);
      reader.push(new Uint8Array(await file.slice(offset, offset + CHUNK_BYTES).arrayBuffer()));
    }
    const summary = reader.finish();
    return { fileName: file.name, summary, packed: new Blob(parts) };
  } catch (error) {
    throw new InputError(`${file.name}: ${messageOf(error)}`);
  }
}

export function openTrace({ summary, packed }: StoredTrace): Trace {
  const blobOf = (index: number): Blob =>
    packed.slice(index * TRACE_BLOCK_BYTES, (index + 1) * TRACE_BLOCK_BYTES);
  return {
    summary,
    block: (index) => new Float64Array(new FileReaderSync().readAsArrayBuffer(blobOf(index))),
  };
}
