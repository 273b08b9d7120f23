// Starting a run from texts and bytes in memory.

import { gallerySourceOf } from '../adapters/gallery/gallery.ts';
import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { sourceOfBytes } from '../adapters/unpack/content.ts';
import { finish, TraceFiles } from '../adapters/unpack/trace-files.ts';
import { InputError } from '../core/base/errors.ts';
import { Simulation } from '../core/run/simulation.ts';
import { checkParameterPaths } from '../core/scenario/policy-parameters.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { decodeScenario } from '../core/scenario/scenario-file.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import { changesForZones } from '../core/scenario/zoned-traces.ts';
import { DEFAULT_PRESET, type Scenario } from '../core/systems.ts';
import type { Trace } from '../core/workload/packed-trace.ts';
import { runOf, type Run } from './run.ts';

export interface TraceBytes {
  name: string;
  bytes: Uint8Array;
}

export interface RunOptions {
  /** By the paths that `smrlab settings` lists. */
  settings?: Record<string, string | number>;
  /** The files of one trace. */
  trace?: TraceBytes[];
  /** The members to read, if those files are archives with several traces. */
  members?: string[];
  /** The source text of a policy, or `gallery:NAME`. */
  policy?: string;
}

function scenarioOf(presetOrText: string): Scenario {
  return presetOrText.trimStart().startsWith('{')
    ? decodeScenario(new TextEncoder().encode(presetOrText))
    : presetScenario(presetOrText);
}

async function readTrace(files: TraceBytes[], member?: string[]): Promise<Trace> {
  if (files.length === 0 || !files.every((file) => file?.bytes instanceof Uint8Array))
    throw new InputError('trace takes a list of { name, bytes }, where bytes is a Uint8Array');
  const sources = files.map(({ name, bytes }) => ({ name, source: sourceOfBytes(bytes) }));
  const blocks: Float64Array[] = [];
  const { summary, footprint } = await finish(
    new TraceFiles(sources, sourceOfBytes).read(
      { member },
      { add: (block) => blocks.push(block.slice()), clear: () => (blocks.length = 0) },
    ),
  );
  return { summary, footprint, block: (index) => blocks[index] };
}

/** `scenario` is the name of a preset, or the text of a scenario file. */
export async function startRun(scenario: string = DEFAULT_PRESET, options: RunOptions = {}): Promise<Run> {
  const { settings = {}, trace, members, policy } = options;
  const changes = {
    ...Object.fromEntries(Object.entries(settings).map(([path, value]) => [path, String(value)])),
    ...(policy !== undefined && { 'policy.source': gallerySourceOf(policy) ?? policy }),
  };
  const changed = applyChanges(scenarioOf(scenario), changes);
  const sources = {
    trace: trace ? await readTrace(trace, members) : null,
    images: null,
    compile: compilePolicy,
  };
  await preparePolicies(changed.policy.source);
  const forZones = sources.trace ? changesForZones(changed, sources.trace.summary, changes) : {};
  const simulation = Simulation.create(applyChanges(changed, forZones), sources);
  checkParameterPaths(Object.keys(settings), [simulation.world.policy]);
  return runOf(simulation);
}
