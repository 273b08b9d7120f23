import { checkPool } from '../pool/recovery/fsck.ts';
import { reportOf } from '../report/report.ts';
import { consoleOf } from './console.ts';

export const SMALL_POOL = {
  'pool.members': 'ssd:2560k+host-managed+host-managed',
  'pool.bucket_size': '64k',
  'disk.band_size': '64k',
  'volume.size': '4M',
  'workload.request_size': '8k',
  'workload.requests': '3000',
  'workload.think_time': '20ms',
};

export function fsckOf(simulation) {
  return checkPool(simulation.stack.images).faults;
}

/** Whether every sector of every volume holds its latest write. */
export function isWhole(simulation) {
  return simulation.stack.volumes.every(({ volume }, i) => {
    const data = [];
    volume.peek(0, volume.sizeSectors, data);
    return simulation.expectedOf(i).matches(0, volume.sizeSectors, data);
  });
}

export function poolFixture(changes = {}) {
  const fixture = consoleOf({ ...SMALL_POOL, ...changes }, 'pool');
  const { simulation } = fixture;
  const pool = () => simulation.stack.pool;
  return {
    ...fixture,
    pool,
    report: () => reportOf(simulation),
    /** The distinct sets of members that hold an extent's replicas. */
    homes: () => {
      const sets = pool()
        .trees.extents.list()
        .map(({ pointers }) =>
          pointers
            .filter(({ isCached }) => !isCached)
            .map(({ member }) => member)
            .sort()
            .join('+'),
        );
      return [...new Set(sets)].sort();
    },
    /** After a flush. */
    faults: () => (
      simulation.flush(),
      [...fsckOf(simulation), ...(isWhole(simulation) ? [] : ['data is wrong'])]
    ),
  };
}
