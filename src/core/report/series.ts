// The charts' figures as a table: one row for each interval of simulated time.

import type { Cell } from '../base/csv.ts';
import { MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { Sample } from '../run/history.ts';
import type { Simulation } from '../run/simulation.ts';
import { sampleOf } from '../run/totals.ts';
import { NO_READS, readHitPercent } from '../system/figures.ts';

/** The last interval ends where the run stands, and so may be shorter. */
export function seriesOf(simulation: Simulation): Record<string, Cell>[] {
  const { stepUs, samples: ended } = simulation.state.history;
  const [samples, last, { nowUs }] = [[...ended], sampleOf(simulation), simulation.world.clock];
  const replaced = nowUs === ended.length * stepUs ? samples.pop() : undefined;
  samples.push({ ...last, latencyMaxUs: Math.max(last.latencyMaxUs, replaced?.latencyMaxUs ?? 0) });
  const isTimed = simulation.host.followsTimestamps;
  return samples.map((now, i) => {
    const grown = (name: keyof Sample): number =>
      (now[name] ?? 0) - (i > 0 ? (samples[i - 1][name] ?? 0) : 0);
    const endUs = Math.min((i + 1) * stepUs, nowUs);
    return {
      endSeconds: endUs / SECOND,
      requests: grown('requests'),
      meanLatencyMs: grown('latencySumUs') / grown('requests') / MS,
      maxLatencyMs: now.latencyMaxUs / MS,
      bytesPerSecond: (grown('bytes') * SECOND) / (endUs - i * stepUs),
      hitPercent: (100 * grown('hits')) / grown('reads'),
      writeAmplificationSoFar: now.diskMediaSectors / now.diskHostSectors,
      dirtyBytes: now.dirtyBytes,
      dirtyTargetBytes: now.dirtyTargetBytes,
      waitingBytes: now.stagedBytes,
      writebackBytesPerSecond: now.writebackRate,
      readHitPercent: readHitPercent(now, samples[i - 1] ?? NO_READS),
      meanFlushLatencyMs: grown('flushSumUs') / grown('flushes') / MS,
      meanResponseMs: isTimed ? grown('responseSumUs') / grown('requests') / MS : null,
      lagSeconds: isTimed ? now.lagUs / SECOND : null,
      platterBytesPerByteWrittenSoFar: (now.platterSectors * SECTOR_BYTES) / now.bytesWritten,
    };
  });
}
