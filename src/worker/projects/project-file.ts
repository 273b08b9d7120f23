// A project as one file: a tar archive of its state, its images and its story, with its trace and any imported images.

import { parse, stringify } from 'devalue';
import * as z from 'zod/mini';
import { preparePolicies } from '../../adapters/policies.ts';
import { checked, count, words } from '../../classroom/checked.ts';
import { readTar } from '../../core/archive/tar-reader.ts';
import { tarOf, type Archive } from '../../core/archive/tar-writer.ts';
import { crc64 } from '../../core/base/crc64.ts';
import { InputError } from '../../core/base/errors.ts';
import { parseJson } from '../../core/base/json.ts';
import { decodeUtf8, encodeUtf8 } from '../../core/base/text.ts';
import { formatBytes, MIB } from '../../core/base/units.ts';
import { policiesOf, type Story } from '../../core/debug/story.ts';
import type { SparseFile } from '../../core/media/image-pieces.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { sourceFactsOf } from '../../core/run/sources.ts';
import type { Checkpoint } from '../../core/run/state.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { findConflicts } from '../../core/scenario/conflicts.ts';
import { rejectProblems } from '../../core/scenario/settings.ts';
import { migrateRun, PROJECT_VERSION } from '../../storage/migrate.ts';
import { PROJECT_MANIFEST } from '../../storage/projects.ts';
import { openSources, sourceOf, type StoredSources, type StoredTrace } from '../../storage/stored-sources.ts';
import { newTraceId } from '../../storage/trace-store.ts';
import type { NewRun } from './new-run.ts';

/** Of the state and the images together, which go through one string. */
const MOST_RUN_BYTES = 400 * MIB;
const PIECE_BYTES = 8 * MIB;

const MANIFEST = z.object({
  version: count,
  name: words(100),
  hash: words(16),
  runBytes: count,
  runChecksum: words(16),
  images: z.array(words(1000)).check(z.maxLength(100)),
});

interface Run {
  checkpoint: Checkpoint;
  story: Story;
  trace: Omit<StoredTrace, 'packed' | 'id'> | null;
}

function fileOf(blob: Blob): SparseFile {
  const pieces = Array.from({ length: Math.ceil(blob.size / PIECE_BYTES) }, (_, i) => {
    const [offsetBytes, length] = [i * PIECE_BYTES, Math.min(PIECE_BYTES, blob.size - i * PIECE_BYTES)];
    return { offsetBytes, length, bytes: () => sourceOf(blob).read(offsetBytes, length) };
  });
  return { sizeBytes: blob.size, pieces: () => pieces };
}

function checkRunSize(bytes: number): void {
  if (bytes > MOST_RUN_BYTES)
    throw new InputError(
      `its state and images are over ${formatBytes(MOST_RUN_BYTES)}, which is too large for a project file`,
    );
}

export function encodeProject(
  name: string,
  simulation: Simulation,
  story: Story,
  { trace, images }: StoredSources,
): Archive {
  const { fileName = '', summary, footprint } = trace ?? {};
  const run: Run = {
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
  const members = readTar(sourceOf(file));
  function member(name: string, most: number = Infinity): Blob {
    const found = members.find((each) => each.name === name);
    if (!found || found.sizeBytes > most || found.extents.length > 1)
      throw new InputError(`its part ${name} is missing or damaged`);
    const at = found.extents.at(0)?.at ?? 0;
    return file.slice(at, at + found.sizeBytes);
  }
  const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
  const manifest = checked(
    parseJson(await bytesOf(member(PROJECT_MANIFEST, MIB))),
    PROJECT_VERSION,
    MANIFEST,
  );
  checkRunSize(manifest.runBytes);
  const bytes = await bytesOf(member('run.json', manifest.runBytes));
  if (crc64(bytes).toString(16) !== manifest.runChecksum) throw new InputError('its run fails its checksum');
  const { checkpoint, story, trace } = parse(decodeUtf8(bytes)) as Run;
  migrateRun({ state: checkpoint.state, story }, manifest.version);
  const sources = {
    trace: trace && { ...trace, id: newTraceId(), packed: member('trace') },
    images: manifest.images.map((name, i) => ({ name, blob: member(`image${i}`) })),
  };
  // The sizes of the devices come from the scenario, so it has to keep within the limits like any other.
  const opened = openSources(sources);
  rejectProblems(findConflicts(checkpoint.state.scenario, sourceFactsOf(opened), { isUnderWay: true }));
  await preparePolicies(checkpoint.state.scenario.policy.source, ...policiesOf(story));
  const simulation = Simulation.restore(checkpoint, opened);
  if (stateHash(simulation) !== manifest.hash)
    throw new InputError('its run does not have the state hash that it was saved with');
  return { name: manifest.name, simulation, sources, story, waits: true };
}
