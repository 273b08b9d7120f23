// A host's file as a stream that may be gzipped, as fio's logs are. Traces can be packed in more ways: see unpack/.

import { compressionOf } from '../core/base/compression.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import type { TraceFile } from '../core/workload/traces/trace-reader.ts';
import { chunksOf, type Chunks } from './unpack/byte-reader.ts';
import { gunzip } from './unpack/compressions.ts';
import { Meter } from './unpack/limits.ts';

export interface TraceSource extends TraceFile {
  readonly sizeBytes: number;
  readBytes: number;
}

export function traceSourceOf(name: string, source: ByteSource): TraceSource {
  const { sizeBytes } = source;
  const read = (at: number, length: number): Uint8Array => (
    (file.readBytes = at + length),
    source.read(at, length)
  );
  const isPacked = compressionOf(source.read(0, Math.min(8, sizeBytes))) === 'gzip';
  function chunks(): Chunks {
    const stored = chunksOf({ sizeBytes, read });
    return isPacked ? gunzip(stored, new Meter(sizeBytes)) : stored;
  }
  const file = { name, sizeBytes, readBytes: 0, chunks };
  return file;
}

export function shareRead(files: TraceSource[]): number {
  const sum = (of: (file: TraceSource) => number): number =>
    files.reduce((total, file) => total + of(file), 0);
  return sum((file) => file.readBytes) / (sum((file) => file.sizeBytes) || 1);
}
