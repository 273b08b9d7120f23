// What the worker needs only once a user opens a trace, a log or an archive. It is fetched after the first run is shown.

import { OpenChoice } from '../../adapters/unpack/choice.ts';
import { Meter } from '../../adapters/unpack/limits.ts';
import { TraceFiles } from '../../adapters/unpack/trace-files.ts';
import { zipEntries } from '../../adapters/unpack/zip.ts';
import { MIB } from '../../core/base/units.ts';
import { sourceOf } from '../../storage/stored-sources.ts';

export { shareRead, traceSourceOf } from '../../adapters/trace-source.ts';
export { fetchDecoders } from '../../adapters/unpack/compressions.ts';

const LARGE_ZIP_BYTES = 16 * MIB;

/** The temporary storage is made of Blobs, which the browser moves to disk when they grow. */
export function traceFilesOf(files: File[]): TraceFiles {
  const sources = files.map((file) => ({ name: file.name, source: sourceOf(file) }));
  return new TraceFiles(sources, (bytes) => sourceOf(new Blob([bytes])));
}

export function isOpenChoice(error: unknown): boolean {
  return error instanceof OpenChoice;
}

/** A zip of hand-ins is read whole into memory. A large one of traces is spared that, by the names in its directory. */
export function isLargeZipOfTraces(blob: Blob): boolean {
  if (blob.size < LARGE_ZIP_BYTES) return false;
  try {
    return !zipEntries(sourceOf(blob), new Meter(blob.size)).some(({ name }) => /\.(json|zip)$/i.test(name));
  } catch {
    return true; // The reader of traces will say what is wrong with it.
  }
}
