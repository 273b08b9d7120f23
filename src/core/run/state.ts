// A run as plain data, in the forms in which it is kept.

import type { WorldState } from '../base/world.ts';
import type { Part } from '../media/image-parts.ts';
import type { StoreSnapshot } from '../media/sector-store.ts';
import type { Scenario } from '../systems.ts';
import type { ExpectedState } from './expected.ts';
import type { History } from './history.ts';
import type { HostState } from './host-state.ts';
import type { Outage } from './outage.ts';
import type { StoredStack } from './stored-stack.ts';
import type { Totals } from './totals.ts';

/** Everything but the images. It is stored in projects, so a change to its shape needs a migration. */
export interface SimulationState {
  scenario: Scenario;
  world: WorldState;
  stack: StoredStack;
  host: HostState;
  /** The sizes of the volumes that there were at the start, which are those that the workload uses. */
  workloadVolumes: number[];
  expected: ExpectedState[];
  history: History;
  /** The totals when the warm-up ended, or null while it lasts. */
  baseline: Totals | null;
  /** The last one. */
  outage: Outage | null;
}

export interface Checkpoint {
  state: SimulationState;
  images: Map<string, Map<number, Part>>;
}

/** Like a checkpoint, but smaller and quicker, and only for memory. */
export interface Snapshot {
  state: SimulationState;
  stores: Map<string, StoreSnapshot>;
}
