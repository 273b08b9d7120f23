// A project as one file: a tar archive of its state, its images and its story, with its trace and any imported images.

import { stringify } from 'devalue';
import { tarOf, type Archive } from '../../core/archive/tar-writer.ts';
import { crc64 } from '../../core/base/crc64.ts';
import { encodeUtf8 } from '../../core/base/text.ts';
import { MIB } from '../../core/base/units.ts';
import type { Story } from '../../core/debug/story.ts';
import type { SparseFile } from '../../core/media/image-pieces.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { PROJECT_VERSION } from '../../storage/migrate.ts';
import {
  checkRunSize,
  readProjectArchive,
  restoreProject,
  type ArchivedRun,
} from '../../storage/project-archive.ts';
import { PROJECT_MANIFEST } from '../../storage/project-manifest.ts';
import { openSources, sourceOf, type StoredSources } from '../../storage/stored-sources.ts';
import { newTraceId } from '../../storage/trace-store.ts';
import type { NewRun } from './new-run.ts';

const PIECE_BYTES = 8 * MIB;

function fileOf(blob: Blob): SparseFile {
  const pieces = Array.from({ length: Math.ceil(blob.size / PIECE_BYTES) }, (_, i) => {
    const [offsetBytes, length] = [i * PIECE_BYTES, Math.min(PIECE_BYTES, blob.size - i * PIECE_BYTES)];
    return { offsetBytes, length, bytes: () => sourceOf(blob).read(offsetBytes, length) };
  });
  return { sizeBytes: blob.size, pieces: () => pieces };
}

export function encodeProject(
  name: string,
  simulation: Simulation,
  story: Story,
  { trace, images }: StoredSources,
): Archive {
  const { fileName = '', summary, footprint } = trace ?? {};
  const run: ArchivedRun = {
    checkpoint: simulation.checkpoint(),
    story,
    trace: summary && footprint ? { fileName, summary, footprint } : null,
  };
  const bytes = encodeUtf8(stringify(run));
  checkRunSize(bytes.length);
  const manifest = {
    version: PROJECT_VERSION,
    name,
    hash: stateHash(simulation),
    runBytes: bytes.length,
    runChecksum: crc64(bytes).toString(16),
    images: images.map((image) => image.name),
  };
  const members: [string, BlobPart][] = [
    [PROJECT_MANIFEST, JSON.stringify(manifest, null, 2)],
    ['run.json', bytes as BlobPart],
    ...(trace ? [['trace', trace.packed] as [string, Blob]] : []),
    ...images.map(({ blob }, i): [string, Blob] => [`image${i}`, blob]),
  ];
  return tarOf(
    members.map(([member, part]) => ({ name: member, file: fileOf(new Blob([part])) })),
    Math.floor(Date.now() / 1000),
  );
}

export async function decodeProject(file: Blob): Promise<NewRun & { name: string }> {
  const archive = readProjectArchive(sourceOf(file));
  const member = (name: string): Blob => file.slice(...archive.placeOf(name));
  const sources = {
    trace: archive.trace && { ...archive.trace, id: newTraceId(), packed: member('trace') },
    images: archive.images.map((name, i) => ({ name, blob: member(`image${i}`) })),
  };
  const simulation = await restoreProject(archive, openSources(sources));
  return { name: archive.name, simulation, sources, story: archive.story, waits: true };
}
