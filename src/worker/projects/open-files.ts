// The user's files, told apart by their contents, and the runs that they start.

import { Field, textAt } from '../../core/archive/tar-header.ts';
import { isTar } from '../../core/archive/tar-reader.ts';
import { compressionOf } from '../../core/base/compression.ts';
import { InputError } from '../../core/base/errors.ts';
import { compareNaturally, decodeText } from '../../core/base/text.ts';
import { KIB } from '../../core/base/units.ts';
import { newStory } from '../../core/debug/story.ts';
import { checkEdiSize, decodeEdi, isEdiFile } from '../../core/disk/emulator/edi-file.ts';
import { looksLikeReport } from '../../core/machine/recognise.ts';
import { loadEdi, scenarioOfEdi } from '../../core/run/edi-scenario.ts';
import { holdsFileSystem, runOnFsImages } from '../../core/run/fs-image.ts';
import { imagesInFile, looksLikeImages } from '../../core/run/image-files.ts';
import { scenarioOfImages } from '../../core/run/import-images.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { checkScenarioSize, decodeScenario } from '../../core/scenario/scenario-file.ts';
import { looksLikeJobFile } from '../../core/workload/fio/job-text.ts';
import { isProjectFile } from '../../storage/project-manifest.ts';
import { blame, openSources, sourceOf } from '../../storage/stored-sources.ts';
import { NO_SOURCES, startRun, type NewRun } from './new-run.ts';
import type { OpenedJob } from './open-job.ts';

/** Null if the file holds no image of a file system. One that it holds is copied, so the file is not needed again. */
function fileSystemIn(file: File): NewRun | null {
  try {
    const found = imagesInFile(file.name, sourceOf(file)).find(({ image }) => holdsFileSystem(image));
    if (!found) return null;
    const simulation = runOnFsImages([found.image], { inPlace: false, sources: openSources(NO_SOURCES) });
    return { simulation, sources: NO_SOURCES, story: newStory(null) };
  } catch (error) {
    throw blame(file.name, error);
  }
}

function runOnImages(files: File[]): NewRun {
  const sorted = files.toSorted((a, b) => compareNaturally(a.name, b.name));
  const only = files.length === 1 ? fileSystemIn(files[0]) : null;
  if (only) return only;
  const sources = { trace: null, images: sorted.map((file) => ({ name: file.name, blob: file })) };
  const opened = openSources(sources);
  if (!opened.images) throw new InputError('No file was given.');
  return {
    simulation: Simulation.create(
      scenarioOfImages(presetScenario(opened.images.preset), opened.images),
      opened,
    ),
    sources,
  };
}

/** Images are read in place, so whatever is compressed goes to the reader of traces, as a tar without an image does. */
function isPackedTrace(file: File, start: Uint8Array): boolean {
  if (!isTar(start)) return compressionOf(start) !== undefined && !/\.img$/i.test(file.name);
  try {
    return imagesInFile(file.name, sourceOf(file)).length === 0;
  } catch {
    // If it starts with an image, the reader of images can tell best what is wrong.
    return !textAt(start, Field.name).endsWith('.img');
  }
}

async function kindOf(
  file: File,
): Promise<'project' | 'lesson' | 'images' | 'edi' | 'scenario' | 'job' | 'trace' | 'machine'> {
  const start = new Uint8Array(await file.slice(0, 16 * KIB).arrayBuffer());
  if (isEdiFile(start) || /\.edi$/i.test(file.name)) return 'edi';
  if (isProjectFile(file.name, start)) return 'project';
  if (isPackedTrace(file, start)) return 'trace';
  if (looksLikeImages(file.name, sourceOf(file))) return 'images';
  const text = decodeText(start);
  if (/^\s*\{[^]*"steps"\s*:/.test(text)) return 'lesson';
  if (looksLikeReport(text)) return 'machine';
  return text.trimStart().startsWith('{') ? 'scenario' : looksLikeJobFile(text) ? 'job' : 'trace';
}

/** A trace goes to its preview first, and a job file to the builder. */
export type OpenedFiles<Run> =
  | { kind: 'run'; run: Run; name?: string; notes?: string[] }
  | { kind: 'trace' }
  | { kind: 'lesson' }
  | { kind: 'machine' }
  | { kind: 'fio'; opened: OpenedJob };

async function openOne(
  file: File,
  kind: 'project' | 'lesson' | 'edi' | 'scenario',
): Promise<OpenedFiles<NewRun>> {
  if (kind === 'lesson') return { kind };
  if (kind === 'project') {
    const run = await (await import('../later-parts.ts')).decodeProject(file);
    return { kind: 'run', run, name: run.name };
  }
  (kind === 'edi' ? checkEdiSize : checkScenarioSize)(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (kind === 'scenario') {
    const notes: string[] = [];
    const scenario = decodeScenario(bytes, (note) => notes.push(note));
    return { kind: 'run', run: await startRun(scenario, NO_SOURCES), notes };
  }
  const contents = decodeEdi(bytes);
  const run = await startRun(scenarioOfEdi(contents), NO_SOURCES);
  loadEdi(run.simulation, contents);
  return { kind: 'run', run: { ...run, story: newStory(null) } };
}

export async function openFiles(files: File[]): Promise<OpenedFiles<NewRun>> {
  const kinds = await Promise.all(files.map(kindOf));
  if (files.length === 0 || kinds.includes('images')) return { kind: 'run', run: runOnImages(files) };
  // The output of lsblk, for one, is known only beside the others.
  if (kinds.includes('machine')) return { kind: 'machine' };
  const kind = kinds.find((each) => each !== 'trace' && each !== 'images' && each !== 'machine');
  if (!kind) return { kind: 'trace' };
  if (kind === 'job') {
    // The other files may be those that it includes or replays.
    const job = files[kinds.indexOf(kind)];
    const others = new Map(files.filter((file) => file !== job).map((file) => [file.name, file]));
    const { openJob } = await import('../later-parts.ts');
    return { kind: 'fio', opened: await openJob({ job, files: others, variables: new Map() }) };
  }
  if (files.length > 1)
    throw new InputError('Only images, or the files of one trace, can be opened together.');
  return openOne(files[0], kind).catch((error) => Promise.reject(blame(files[0].name, error)));
}
