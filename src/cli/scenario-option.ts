// The SCENARIO argument, and the options that say what a run starts from.

import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError, quote } from '../core/base/errors.ts';
import type { EdiContents } from '../core/disk/emulator/edi-contents.ts';
import { checkEdiSize, decodeEdi, isEdiFile } from '../core/disk/emulator/edi-file.ts';
import { loadEdi, scenarioOfEdi } from '../core/simulation/edi-scenario.ts';
import { scenarioOfImages } from '../core/simulation/imported.ts';
import { DEFAULT_PRESET, PRESETS, presetScenario } from '../core/simulation/scenario/presets.ts';
import { checkScenarioSize, decodeScenario } from '../core/simulation/scenario/scenario-file.ts';
import type { Scenario } from '../core/simulation/scenario/scenario.ts';
import { applyChanges, parseAssignment, type Changes } from '../core/simulation/scenario/settings.ts';
import { Simulation } from '../core/simulation/simulation.ts';
import { loadImages } from './image-files.ts';
import { withFile } from './program.ts';
import { loadTrace } from './trace-file.ts';

const PRESET_NAMES = PRESETS.map((preset) => preset.name);

export function withScenario(command: Command): Command {
  return command
    .argument(
      '[scenario]',
      `a JSON file, an EDI file, or a preset (default ${DEFAULT_PRESET}): ${PRESET_NAMES.join(', ')}`,
    )
    .option(
      '--set <path=value>',
      'change one setting; `smrlab settings` lists them',
      (text: string, earlier: string[] = []) => [...earlier, text],
    );
}

export interface SourceOptions {
  set?: string[];
  seed?: string;
  trace?: string;
  import?: string[];
  export?: string;
}

export function withSources(command: Command): Command {
  return command
    .option('--trace <file>', 'replay this trace in place of the scenario’s generator')
    .option(
      '--import <images...>',
      'start from these bcache images, raw or in a tar archive; they are not changed',
    )
    .option('--seed <n>', 'the seed of all random numbers')
    .option('--export <dir>', 'at the end flush, and write each device there as a sparse file');
}

function readBase(name: string): { scenario: Scenario; edi?: EdiContents } {
  if (PRESET_NAMES.includes(name)) return { scenario: presetScenario(name) };
  if (!existsSync(name))
    throw new InputError(`${quote(name)} is neither a file nor a preset (${PRESET_NAMES.join(', ')})`);
  return withFile(name, () => {
    const { size } = statSync(name);
    const start = new Uint8Array(16);
    const file = openSync(name, 'r');
    readSync(file, start);
    closeSync(file);
    (isEdiFile(start) ? checkEdiSize : checkScenarioSize)(size);
    const bytes = new Uint8Array(readFileSync(name));
    if (!isEdiFile(start)) return { scenario: decodeScenario(bytes) };
    const edi = decodeEdi(bytes);
    return { scenario: scenarioOfEdi(edi), edi };
  });
}

function changesOf({ set = [], seed }: SourceOptions): Changes {
  return { ...Object.fromEntries(set.map(parseAssignment)), ...(seed !== undefined && { 'run.seed': seed }) };
}

export function loadScenario(name: string | undefined, options: SourceOptions): Scenario {
  return applyChanges(readBase(name ?? DEFAULT_PRESET).scenario, changesOf(options));
}

export function loadSimulation(
  name: string | undefined,
  options: SourceOptions,
  more: Changes = {},
): Simulation {
  const { scenario: base, edi } = readBase(name ?? DEFAULT_PRESET);
  const changes = { ...changesOf(options), ...more };
  applyChanges(base, changes); // a mistyped setting is reported before a long file is read
  const images = options.import ? loadImages(options.import) : null;
  const trace = options.trace === undefined ? null : loadTrace(options.trace);
  for (const note of trace?.summary.notes ?? []) process.stderr.write(`note: ${note}\n`);
  const simulation = Simulation.create(
    applyChanges(images ? scenarioOfImages(base, images) : base, changes),
    { trace, images },
  );
  if (edi) loadEdi(simulation, edi);
  return simulation;
}
