// The user's files that a run reads, as the browser keeps them: Blobs, which stay out of memory.

import { compilePolicy } from '../adapters/policies.ts';
import { InputError, messageOf } from '../core/base/errors.ts';
import { GIB } from '../core/base/units.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { imagesInFile } from '../core/run/image-files.ts';
import { importImages } from '../core/run/import-images.ts';
import type { Sources } from '../core/run/sources.ts';
import type { ImportedImages } from '../core/system/images.ts';
import type { Footprint } from '../core/workload/footprint.ts';
import { TRACE_BLOCK_BYTES, type Trace, type TraceSummary } from '../core/workload/packed-trace.ts';

/** Exists only in workers. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Storing a file copies it, holes and all. A run on larger ones is not saved. */
export const MAX_STORED_IMAGE_BYTES = 2 * GIB;

export interface StoredTrace {
  /** Its packed I/Os are stored under this, apart from the project's other sources. */
  id: string;
  fileName: string;
  summary: TraceSummary;
  footprint: Footprint;
  packed: Blob;
}

export interface StoredSources {
  trace: StoredTrace | null;
  /** Raw images or archives, as they were given. */
  images: { name: string; blob: Blob }[];
}

export function sourceOf(blob: Blob): ByteSource {
  function read(offset: number, length: number): Uint8Array {
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(offset, offset + length)));
    } catch {
      throw new InputError('a file that this run reads has been changed or removed');
    }
  }
  return { sizeBytes: blob.size, read };
}

export function blame(name: string, error: unknown): InputError {
  return new InputError(`${name}: ${messageOf(error)}`);
}

function openTrace({ summary, footprint, packed }: StoredTrace): Trace {
  return {
    summary,
    footprint,
    block: (index) =>
      new Float64Array(sourceOf(packed).read(index * TRACE_BLOCK_BYTES, TRACE_BLOCK_BYTES).buffer),
  };
}

function openImages(files: StoredSources['images']): ImportedImages {
  return importImages(
    files.flatMap(({ name, blob }) => {
      try {
        return imagesInFile(name, sourceOf(blob));
      } catch (error) {
        throw blame(name, error);
      }
    }),
  );
}

export function openSources({ trace, images }: StoredSources): Sources {
  return {
    trace: trace && openTrace(trace),
    images: images.length > 0 ? openImages(images) : null,
    compile: compilePolicy,
  };
}

export function canBeStored({ images }: StoredSources): boolean {
  return images.reduce((sum, { blob }) => sum + blob.size, 0) <= MAX_STORED_IMAGE_BYTES;
}
