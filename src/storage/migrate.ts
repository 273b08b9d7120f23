// Brings a stored project up to today's version. A project of any earlier version opens whole.

import type { Story } from '../core/debug/story.ts';
import { createDelays } from '../core/run/delays.ts';
import type { SimulationState } from '../core/run/state.ts';
import { migrateStack } from '../core/run/stored-stack.ts';
import { systemOf } from '../core/scenario/choose-system.ts';
import { dropUnusedTaper } from '../core/scenario/first-release.ts';
import { addMissingSettings } from '../core/scenario/settings.ts';
import type { Scenario } from '../core/systems.ts';

/** What a migration changes in place. Until the last one has run, it may lack fields that its type has. */
export interface StoredRun {
  state: SimulationState;
  story: Story;
}

/** The scenario as it stands, and the one from which the past is replayed. */
function scenariosOf({ state, story }: StoredRun): Scenario[] {
  return story.origin ? [state.scenario, story.origin] : [state.scenario];
}

/** Version 1 did not time flushes or the lag behind a trace, so its charts have a gap for those. */
function fromVersion1(run: StoredRun): void {
  // Its past was played with the streams' bands as room for dead data, and must replay the same.
  for (const { disk } of scenariosOf(run)) disk.room = 'per-stream';
  const { host, history } = run.state;
  host.delays = { ...createDelays(), untimedRequests: host.played };
  const unknown = {
    flushes: NaN,
    flushSumUs: NaN,
    responseSumUs: NaN,
    lagUs: NaN,
    bytesWritten: NaN,
    platterSectors: NaN,
    otherReads: NaN,
    otherHits: NaN,
  };
  history.samples = history.samples.map((sample) => ({ ...sample, ...unknown }));
  // It kept one state for all systems, and one field of the totals for each. A system's own migration picks its part.
  const { state } = run;
  const system = systemOf(state.scenario);
  state.stack = { system: system.name, version: 1, state: state.stack };
  if (!state.baseline) return;
  const { timeUs, host: counters, disk, ...sections } = state.baseline;
  const own = (sections as Record<string, unknown>)[system.section?.name ?? ''];
  state.baseline = { timeUs, host: counters, disk, system: own ?? null };
}

/** Up to version 2 the disks had no queues. */
function fromVersion2(run: StoredRun): void {
  run.state.host.untimed = [];
  scenariosOf(run).forEach(dropUnusedTaper);
}

/**
 * Version 4 can hold a policy's arrays, its parameters and what its writeback has asked for. An older project has none
 * of these, and needs none. The number keeps an older release from playing such a project without them.
 */
function fromVersion3(): void {}

/** The first takes version 1 to 2, the second 2 to 3, and so on. */
const MIGRATIONS = [fromVersion1, fromVersion2, fromVersion3];

export const PROJECT_VERSION = MIGRATIONS.length + 1;

export function migrateRun(run: StoredRun, version: number): void {
  for (const migrate of MIGRATIONS.slice(version - 1)) migrate(run);
  scenariosOf(run).forEach(addMissingSettings);
  run.state.stack = migrateStack(run.state.stack);
}
