// A host's file as a file of a trace. Gzip is undone on the way, with its checksum checked.

import { Inflate } from 'pako';
import { compressionOf } from '../core/base/compression.ts';
import { InputError } from '../core/base/errors.ts';
import { KIB } from '../core/base/units.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import type { TraceFile } from '../core/workload/traces/trace-reader.ts';

/** Small enough that a chunk's rows die young, which keeps the heap small. */
const CHUNK_BYTES = 64 * KIB;
/** Deflate can grow data a thousandfold, so it is fed little at a time. */
const PACKED_BYTES = 8 * KIB;

function* gunzip(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const onData = (chunk: Uint8Array): void => void ready.push(chunk);
  const start = (): Inflate => Object.assign(new Inflate({ chunkSize: CHUNK_BYTES }), { onData });
  let inflate = start();
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PACKED_BYTES) {
      // Joined gzip files are one file. pako goes on to the next by itself, unless a piece ends with one.
      if (inflate.ended && chunk[at] !== 0) inflate = start();
      inflate.push(chunk.subarray(at, at + PACKED_BYTES));
      if (inflate.err) throw new InputError(`the gzip data is damaged (${inflate.msg})`);
      yield* ready.splice(0);
    }
  }
  if (!inflate.ended) throw new InputError('the gzip data ends early, so the file is incomplete');
}

export interface TraceSource extends TraceFile {
  readonly sizeBytes: number;
  readBytes: number;
}

export function traceSourceOf(name: string, source: ByteSource): TraceSource {
  const { sizeBytes } = source;
  function* chunks(): Generator<Uint8Array> {
    for (let at = 0; at < sizeBytes; at += CHUNK_BYTES) {
      file.readBytes = Math.min(sizeBytes, at + CHUNK_BYTES);
      yield source.read(at, file.readBytes - at);
    }
  }
  const isPacked = compressionOf(source.read(0, Math.min(8, sizeBytes))) === 'gzip';
  const file = { name, sizeBytes, readBytes: 0, chunks: () => (isPacked ? gunzip(chunks()) : chunks()) };
  return file;
}

export function shareRead(files: TraceSource[]): number {
  const sum = (of: (file: TraceSource) => number): number =>
    files.reduce((total, file) => total + of(file), 0);
  return sum((file) => file.readBytes) / (sum((file) => file.sizeBytes) || 1);
}
