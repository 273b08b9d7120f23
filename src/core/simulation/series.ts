// The charts' figures as a table: one row for each interval of simulated time.

import type { Cell } from '../base/csv.ts';
import { MS, SECOND } from '../base/units.ts';
import type { History, Sample } from './history.ts';

export function seriesOf({ samples, stepUs }: Pick<History, 'samples' | 'stepUs'>): Record<string, Cell>[] {
  return samples.map((now, i) => {
    const grown = (name: keyof Sample): number => now[name] - (i > 0 ? samples[i - 1][name] : 0);
    return {
      endSeconds: ((i + 1) * stepUs) / SECOND,
      requests: grown('requests'),
      meanLatencyMs: grown('latencySumUs') / grown('requests') / MS,
      maxLatencyMs: now.latencyMaxUs / MS,
      bytesPerSecond: (grown('bytes') * SECOND) / stepUs,
      hitPercent: (100 * grown('hits')) / grown('reads'),
      writeAmplificationSoFar: now.diskMediaSectors / now.diskHostSectors,
      dirtyBytes: now.dirtyBytes,
      dirtyTargetBytes: now.dirtyTargetBytes,
      waitingBytes: now.stagedBytes,
      writebackBytesPerSecond: now.writebackRate,
    };
  });
}
