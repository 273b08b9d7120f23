// Plays a packed trace.

import { SECTOR_BYTES } from '../base/units.ts';
import { managementCount } from '../base/zone-commands.ts';
import type { WorkloadCursor } from './cursor.ts';
import { compacted } from './footprint.ts';
import { BLOCK_IOS, IO_FIELDS, partsOfHeader, type Trace } from './packed-trace.ts';
import type { TraceMapping } from './trace-mapping.ts';
import type { Io, Workload } from './workload.ts';
import type { ZoneLayout } from './zone-layout.ts';

/** Follow the timestamps, stretched by a factor, or else ignore them and pause between requests. */
export type Pace = { timeScale: number } | { thinkTimeUs: number };

/** The cursor stays on the I/O until its last piece, and `preludes` says how much of it has been sent. */
function nextPiece(io: Io, layout: ZoneLayout, cursor: WorkloadCursor): Io | null {
  const done = cursor.preludes;
  const piece = layout.pieceOf(io, done);
  const taken = done + (piece?.takenSectors ?? 0);
  cursor.preludes = piece && layout.pieceOf(io, taken) ? taken : 0;
  if (cursor.preludes > 0) cursor.index--;
  return piece?.io ? { ...io, ...piece.io, pauseUs: done > 0 ? 0 : io.pauseUs } : null;
}

export function createReplay(
  trace: Trace,
  mapping: TraceMapping,
  volumeSectors: number[],
  pace: Pace,
): Workload {
  const { summary, footprint } = trace;
  const ios = summary.requests + summary.discards + summary.flushes + managementCount(summary.zoneCommands);
  const [timeScale, thinkTimeUs] = 'timeScale' in pace ? [pace.timeScale, 0] : [0, pace.thinkTimeUs];
  let loadedIndex = -1;
  let block: Float64Array = new Float64Array(0);

  function fit(io: Io, device: number, startBytes: number): Io {
    if (mapping.compacts) {
      const start = compacted(footprint, device, io.sector);
      io.sectors = compacted(footprint, device, io.sector + io.sectors) - start;
      io.sector = start + startBytes / SECTOR_BYTES;
    }
    if (mapping.folds) {
      // One that would cross the end is moved back, so that it stays one request.
      const size = volumeSectors[io.volume];
      io.sectors = Math.min(io.sectors, size);
      io.sector = Math.min(io.sector % size, size - io.sectors);
    }
    return io;
  }

  function next(cursor: WorkloadCursor): Io | null {
    while (cursor.index < ios) {
      const index = Math.floor(cursor.index / BLOCK_IOS);
      if (index !== loadedIndex) [block, loadedIndex] = [trace.block(index), index];
      const pauseUs = cursor.index === 0 ? 0 : thinkTimeUs;
      const at = (cursor.index++ % BLOCK_IOS) * IO_FIELDS;
      const { operation, device, flags, task, zoneCommand } = partsOfHeader(block[at]);
      const home = mapping.homes[device];
      if (!home) continue;
      const io: Io = {
        operation,
        volume: home.volume,
        task,
        sector: block[at + 1],
        sectors: block[at + 2],
        notBeforeUs: block[at + 3] * timeScale,
        pauseUs,
        flags,
      };
      if (zoneCommand) io.zoneCommand = zoneCommand;
      if (!home.layout) return fit(io, device, home.startBytes);
      const piece = nextPiece(io, home.layout, cursor);
      if (piece) return piece;
    }
    return null;
  }
  return { requests: mapping.homes.some((home) => home?.layout?.splits) ? null : mapping.requests, next };
}
