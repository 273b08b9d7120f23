import { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { scenarioWith, TINY } from '../../core/testing/scenarios.ts';
import { compilePolicy } from '../policies.ts';

/** bcache on a drive-managed disk, so small and so busy that every hook but clean and place is called often. */
export const BUSY = {
  ...TINY,
  'cache.bucket_size': '8k',
  'cache.writeback_delay': 1,
  'workload.request_size': '4k',
  'workload.queue_depth': 6,
  'workload.requests': 1500,
};

export const SMALL_LOG = {
  'volume.size': '2M',
  'disk.band_size': '64k',
  'workload.requests': 1500,
  'workload.pattern': 'hot-cold',
};

export function start(changes, source = '', preset = 'bcache-smr', trace = null) {
  const scenario = scenarioWith({ ...changes, 'policy.source': source }, preset);
  return Simulation.create(scenario, { compile: compilePolicy, trace });
}

export function hashAtEnd(simulation) {
  simulation.run();
  return stateHash(simulation);
}

/** Plays to the end, and gives the events of one type. */
export function eventsOf(simulation, type) {
  const events = [];
  simulation.listen(({ event, request }) => event.type === type && events.push({ ...event, request }));
  simulation.run();
  return events;
}

/** Plays to the end, and gives the decisions of one hook. */
export function decisionsOf(simulation, hook, wantsReasons = true) {
  const decisions = [];
  simulation.world.detailListener = {
    wantsReasons,
    note: (detail) => detail.type === 'decided' && detail.hook === hook && decisions.push(detail),
  };
  simulation.run();
  return decisions;
}
