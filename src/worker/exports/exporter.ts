// Exports in the browser. A file is made a piece at a time into Blobs, which the browser keeps on disk when
// they grow large, and is then saved by an ordinary download link.

import { tarOf } from '../../core/archive/tar-writer.ts';
import { InputError } from '../../core/base/errors.ts';
import { formatBytes, GIB, MIB } from '../../core/base/units.ts';
import { denseParts, zeroBytes, type SparseFile } from '../../core/media/image-pieces.ts';
import { iologOfRun, volumesInUse } from '../../core/run/export-iolog.ts';
import { Simulation } from '../../core/run/simulation.ts';
import type { IologOptions } from '../../core/workload/iolog-writer.ts';
import { blobOf } from '../../storage/edi-files.ts';
import type { Pacer } from '../playback/pacer.ts';

const BATCH_BYTES = 8 * MIB;
/** A download cannot have holes, so a raw image takes its whole size on the user's disk. */
const MAX_RAW_BYTES = 16 * GIB;

export interface ExportOffer {
  files: { name: string; description: string }[];
  warnings: string[];
  commands: string[];
  isAtPowerCut: boolean;
  workloadVolumes: number;
}

export function offerOf(simulation: Simulation): ExportOffer {
  const { stack, isRecovering } = simulation;
  const files = stack.exports().files.map(({ name, description }) => ({ name, description }));
  return {
    files,
    warnings: stack.exports().warnings,
    commands: stack.exports().commands,
    isAtPowerCut: isRecovering,
    workloadVolumes: volumesInUse(simulation),
  };
}

/** Holes are all one shared Blob of zeros. */
function partsOf(file: SparseFile): Generator<Uint8Array | Blob> {
  const zeros = blobOf([...zeroBytes(BATCH_BYTES)]);
  function* hole(length: number): Generator<Uint8Array | Blob> {
    for (let i = 0; i < Math.floor(length / BATCH_BYTES); i++) yield zeros;
    yield* zeroBytes(length % BATCH_BYTES);
  }
  return denseParts(file, hole);
}

export async function collect(
  parts: Iterable<Uint8Array | Blob>,
  sizeBytes: number,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const blobs: Blob[] = [];
  let batch: BlobPart[] = [];
  let [done, reported] = [0, 0];
  for (const part of parts) {
    batch.push(part as BlobPart);
    done += part instanceof Blob ? part.size : part.length;
    if (done - reported < BATCH_BYTES) continue;
    blobs.push(new Blob(batch));
    [batch, reported] = [[], done];
    onProgress(done / sizeBytes);
    // Reading from it waits until the browser has taken it over, and fails if there was no room.
    await blobs[blobs.length - 1]
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new InputError(
          `The browser has no room for an export of ${formatBytes(sizeBytes)}. smrlab run --export has no such limit.`,
        );
      });
  }
  return new Blob([...blobs, ...batch]);
}

/** One file, or with null all of them as a tar archive. A copy of the run is flushed, so the run itself goes on unchanged. */
export function exportFile(
  simulation: Simulation,
  name: string | null,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const copy = Simulation.restore(simulation.checkpoint(), simulation.sources);
  copy.world.power.cutAfterWrites = Infinity;
  if (!copy.isRecovering) copy.flush();
  const files = copy.stack
    .exports()
    .files.filter((file) => name === null || file.name === name)
    .map((file) => ({ name: file.name, file: file.open() }));
  if (name === null) {
    const archive = tarOf(files, Math.floor(Date.now() / 1000));
    return collect(archive.bytes(), archive.sizeBytes, onProgress);
  }
  const { file } = files[0];
  if (file.sizeBytes > MAX_RAW_BYTES)
    throw new InputError(
      `${name} is ${formatBytes(file.sizeBytes)}, too large to download raw. The archive leaves its holes out.`,
    );
  return collect(partsOf(file), file.sizeBytes, onProgress);
}

/** Null if it was cancelled. */
export async function exportIolog(
  { state, sources }: Simulation,
  options: IologOptions,
  pacer: Pacer,
  onProgress: (share: number) => void,
): Promise<Blob | null> {
  const run = Simulation.create(state.scenario, sources);
  const parts: Blob[] = [];
  const share = (): number => Math.min(1, run.state.host.cursor.index / (run.workload.requests ?? Infinity));
  await pacer.run(
    iologOfRun(run, options),
    () => onProgress(share()),
    (piece) => void parts.push(new Blob([piece])),
  );
  return pacer.isCancelled ? null : new Blob(parts);
}
