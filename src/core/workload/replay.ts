// Plays a packed trace.

import { SECTOR_BYTES } from '../base/units.ts';
import type { WorkloadCursor } from './cursor.ts';
import { compacted } from './footprint.ts';
import { BLOCK_IOS, IO_FIELDS, partsOfHeader, type Trace } from './packed-trace.ts';
import type { TraceMapping } from './trace-mapping.ts';
import type { Io, Workload } from './workload.ts';

/** Follow the timestamps, stretched by a factor, or else ignore them and pause between requests. */
export type Pace = { timeScale: number } | { thinkTimeUs: number };

export function createReplay(
  trace: Trace,
  mapping: TraceMapping,
  volumeSectors: number[],
  pace: Pace,
): Workload {
  const { summary, footprint } = trace;
  const ios = summary.requests + summary.discards + summary.flushes;
  const [timeScale, thinkTimeUs] = 'timeScale' in pace ? [pace.timeScale, 0] : [0, pace.thinkTimeUs];
  let loadedIndex = -1;
  let block: Float64Array = new Float64Array(0);

  function next(cursor: WorkloadCursor): Io | null {
    while (cursor.index < ios) {
      const index = Math.floor(cursor.index / BLOCK_IOS);
      if (index !== loadedIndex) [block, loadedIndex] = [trace.block(index), index];
      const pauseUs = cursor.index === 0 ? 0 : thinkTimeUs;
      const at = (cursor.index++ % BLOCK_IOS) * IO_FIELDS;
      const { operation, device, flags, task } = partsOfHeader(block[at]);
      const home = mapping.homes[device];
      if (!home) continue;
      const { volume } = home;
      let [sector, sectors] = [block[at + 1], block[at + 2]];
      if (mapping.compacts) {
        const start = compacted(footprint, device, sector);
        sectors = compacted(footprint, device, sector + sectors) - start;
        sector = start + home.startBytes / SECTOR_BYTES;
      }
      if (mapping.folds) {
        // One that would cross the end is moved back, so that it stays one request.
        sectors = Math.min(sectors, volumeSectors[volume]);
        sector = Math.min(sector % volumeSectors[volume], volumeSectors[volume] - sectors);
      }
      return {
        operation,
        volume,
        task,
        sector,
        sectors,
        notBeforeUs: block[at + 3] * timeScale,
        pauseUs,
        flags,
      };
    }
    return null;
  }
  return { requests: mapping.requests, next };
}
