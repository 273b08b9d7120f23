// From the files that a user gives, told apart by their content, to a new run.

import { InputError } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import { checkEdiSize, decodeEdi, isEdiFile } from '../core/disk/emulator/edi-file.ts';
import { loadEdi, scenarioOfEdi } from '../core/simulation/edi-scenario.ts';
import { looksLikeImages } from '../core/simulation/image-files.ts';
import { scenarioOfImages } from '../core/simulation/imported.ts';
import { presetScenario } from '../core/simulation/scenario/presets.ts';
import { checkScenarioSize, decodeScenario } from '../core/simulation/scenario/scenario-file.ts';
import type { Scenario } from '../core/simulation/scenario/scenario.ts';
import { applyChanges } from '../core/simulation/scenario/settings.ts';
import { Simulation } from '../core/simulation/simulation.ts';
import { blame, importTrace, openSources, sourceOf, type StoredSources } from '../storage/stored-sources.ts';

export interface NewRun {
  simulation: Simulation;
  sources: StoredSources;
}

export const NO_SOURCES: StoredSources = { trace: null, images: [] };

export function startRun(scenario: Scenario, sources: StoredSources): NewRun {
  return { simulation: Simulation.create(scenario, openSources(sources)), sources };
}

function runOnImages(files: File[]): NewRun {
  const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const sources = { trace: null, images: sorted.map((file) => ({ name: file.name, blob: file })) };
  const opened = openSources(sources);
  if (!opened.images) throw new InputError('No file was given.');
  return {
    simulation: Simulation.create(scenarioOfImages(presetScenario('bcache-cmr'), opened.images), opened),
    sources,
  };
}

async function runOnFile(file: File, current: NewRun, onProgress: (share: number) => void): Promise<NewRun> {
  const start = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  if (isEdiFile(start) || /\.edi$/i.test(file.name)) {
    checkEdiSize(file.size);
    const contents = decodeEdi(new Uint8Array(await file.arrayBuffer()));
    const run = startRun(scenarioOfEdi(contents), NO_SOURCES);
    loadEdi(run.simulation, contents);
    return run;
  }
  if (decodeText(start).trimStart().startsWith('{')) {
    checkScenarioSize(file.size);
    return startRun(decodeScenario(new Uint8Array(await file.arrayBuffer())), NO_SOURCES);
  }
  // A trace is played with the open project's settings, and on its imported images if it has any.
  const { images } = current.sources;
  const scenario = applyChanges(current.simulation.state.scenario, {
    'volume.grow': images.length > 0 ? '0' : '1',
  });
  return startRun(scenario, { trace: await importTrace(file, onProgress), images });
}

export async function runOnFiles(
  files: File[],
  current: NewRun,
  onProgress: (share: number) => void,
): Promise<NewRun> {
  if (files.length !== 1 || looksLikeImages(files[0].name, sourceOf(files[0]))) return runOnImages(files);
  return runOnFile(files[0], current, onProgress).catch((error) =>
    Promise.reject(blame(files[0].name, error)),
  );
}
