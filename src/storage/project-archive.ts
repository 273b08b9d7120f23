// Reading a project's file, for the page and for the commands. It is a tar archive of the run's state, images and story,
// with its trace and any imported images.

import { parse } from 'devalue';
import * as z from 'zod/mini';
import { preparePolicies } from '../adapters/policies.ts';
import { checked, count, words } from '../classroom/checked.ts';
import { readTar } from '../core/archive/tar-reader.ts';
import { crc64 } from '../core/base/crc64.ts';
import { InputError } from '../core/base/errors.ts';
import { parseJson } from '../core/base/json.ts';
import { decodeUtf8 } from '../core/base/text.ts';
import { formatBytes, MIB } from '../core/base/units.ts';
import { policiesOf, type Story } from '../core/debug/story.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { Simulation } from '../core/run/simulation.ts';
import { sourceFactsOf, type Sources } from '../core/run/sources.ts';
import type { Checkpoint } from '../core/run/state.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { findConflicts } from '../core/scenario/conflicts.ts';
import { rejectProblems } from '../core/scenario/settings.ts';
import { migrateRun, PROJECT_VERSION } from './migrate.ts';
import { PROJECT_MANIFEST } from './project-manifest.ts';
import type { StoredTrace } from './stored-sources.ts';

/** Of the state and the images together, which go through one string. */
const MOST_RUN_BYTES = 400 * MIB;

const MANIFEST = z.object({
  version: count,
  name: words(100),
  hash: words(16),
  runBytes: count,
  runChecksum: words(16),
  images: z.array(words(1000)).check(z.maxLength(100)),
});

export interface ArchivedRun {
  checkpoint: Checkpoint;
  story: Story;
  trace: Omit<StoredTrace, 'packed' | 'id'> | null;
}

export interface ProjectArchive extends ArchivedRun {
  name: string;
  hash: string;
  /** The names of the imported images. Their members are image0, image1 and so on. */
  images: string[];
  /** Where a member's bytes lie in the file. */
  placeOf(member: string): [start: number, end: number];
}

export function checkRunSize(bytes: number): void {
  if (bytes > MOST_RUN_BYTES)
    throw new InputError(
      `its state and images are over ${formatBytes(MOST_RUN_BYTES)}, which is too large for a project file`,
    );
}

/** The run is brought up to today's version. */
export function readProjectArchive(source: ByteSource): ProjectArchive {
  const members = readTar(source);
  function placeOf(name: string, most: number = Infinity): [number, number] {
    const found = members.find((each) => each.name === name);
    if (!found || found.sizeBytes > most || found.extents.length > 1)
      throw new InputError(`its part ${name} is missing or damaged`);
    const at = found.extents.at(0)?.at ?? 0;
    return [at, at + found.sizeBytes];
  }
  const bytesAt = ([start, end]: [number, number]): Uint8Array => source.read(start, end - start);
  const manifest = checked(parseJson(bytesAt(placeOf(PROJECT_MANIFEST, MIB))), PROJECT_VERSION, MANIFEST);
  checkRunSize(manifest.runBytes);
  const bytes = bytesAt(placeOf('run.json', manifest.runBytes));
  if (crc64(bytes).toString(16) !== manifest.runChecksum) throw new InputError('its run fails its checksum');
  const { checkpoint, story, trace } = parse(decodeUtf8(bytes)) as ArchivedRun;
  migrateRun({ state: checkpoint.state, story }, manifest.version);
  const { name, hash, images } = manifest;
  return { checkpoint, story, trace, name, hash, images, placeOf };
}

/** The run as it stood when it was saved. */
export async function restoreProject(
  { checkpoint, story, hash }: ProjectArchive,
  sources: Sources,
): Promise<Simulation> {
  // The sizes of the devices come from the scenario, so it has to keep within the limits like any other.
  rejectProblems(findConflicts(checkpoint.state.scenario, sourceFactsOf(sources), { isUnderWay: true }));
  await preparePolicies(checkpoint.state.scenario.policy.source, ...policiesOf(story));
  const simulation = Simulation.restore(checkpoint, sources);
  if (stateHash(simulation) !== hash)
    throw new InputError('its run does not have the state hash that it was saved with');
  return simulation;
}
