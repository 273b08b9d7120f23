// Brings a stored project up to today's version. A project of any earlier version opens whole.

import type { Story } from '../core/debug/story.ts';
import { createDelays } from '../core/run/delays.ts';
import type { SimulationState } from '../core/run/state.ts';
import type { Scenario } from '../core/scenario/scenario.ts';

/** What a migration changes in place. Until the last one has run, it may lack fields that its type has. */
export interface StoredRun {
  state: SimulationState;
  story: Story;
}

/** The scenario as it stands, and the one from which the past is replayed. */
export function scenariosOf({ state, story }: StoredRun): Scenario[] {
  return story.origin ? [state.scenario, story.origin] : [state.scenario];
}

/** Version 1 did not time flushes or the lag behind a trace, so its charts have a gap for those. */
function fromVersion1(run: StoredRun): void {
  // Its past was played with the streams' bands as room for dead data, and must replay the same.
  for (const { disk } of scenariosOf(run)) disk.room = 'per-stream';
  const { host, history } = run.state;
  host.delays = createDelays();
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
  // What it called the time of a split was the wait for the next checkpoint.
  const times = run.state.stack.pool?.record.times;
  if (times) Object.assign(times, { splitWait: times.split, split: { count: 0, sumUs: 0, maxUs: 0 } });
}

/** The first takes version 1 to 2, the second 2 to 3, and so on. */
const MIGRATIONS = [fromVersion1];

export const PROJECT_VERSION = MIGRATIONS.length + 1;

export function migrateRun(run: StoredRun, version: number): void {
  for (const migrate of MIGRATIONS.slice(version - 1)) migrate(run);
}
