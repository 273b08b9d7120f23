// The host's books. A request is counted and checked when it is issued, and timed when its end is known.

import { SECTOR_BYTES } from '../base/units.ts';
import type { World } from '../base/world.ts';
import { countZoneCommand, isManagement, noZoneCounts } from '../base/zone-commands.ts';
import type { Request } from '../media/volume.ts';
import { noteFlush, noteResponse } from './delays.ts';
import type { Expected } from './expected.ts';
import type { HostState, Issued, Untimed } from './host-state.ts';
import { addLatency } from './latency.ts';

export interface RecordParts {
  world: World;
  expectedOf(index: number): Expected;
  /** The workload's `notBeforeUs` is the time at which a request arrived. */
  followsTimestamps: boolean;
  /** The reads and writes up to this one are left out of the latencies. */
  warmup: number;
  hasWarmedUp(): boolean;
  requestTimed(latencyUs: number): void;
}

function zonePartOf({ zoneCommand }: Request): Pick<Request, 'zoneCommand'> | undefined {
  return zoneCommand && { zoneCommand };
}

export class HostRecords {
  constructor(
    private readonly state: HostState,
    private readonly parts: RecordParts,
  ) {}

  announceSent({ request, volume }: Issued): void {
    const { operation, sector, sectors, route } = request;
    this.parts.world.emit?.({
      type: 'request-sent',
      operation,
      volume,
      sector,
      sectors,
      route: route ?? 'direct',
      ...zonePartOf(request),
    });
  }

  announceDone(sent: Issued | Untimed, latencyUs: number): void {
    const { request, volume, startUs } = sent;
    const { operation, sector, sectors, route } = request;
    this.parts.world.emit?.({
      type: 'request-done',
      operation,
      volume,
      sector,
      sectors,
      route: route ?? 'direct',
      ...zonePartOf(request),
      latencyUs,
      earlier: 'played' in sent ? { startUs, played: sent.played } : undefined,
    });
  }

  /** What follows from a request's having been issued. */
  count({ request, volume, isManual, error }: Issued, isCutShort: boolean): void {
    const { state } = this;
    const { counters } = state;
    const { operation, sector, sectors, zoneCommand } = request;
    if (error) {
      counters.errors++;
      if (!isManual) state.firstError ??= error;
      this.parts.world.emit?.({
        type: 'refused',
        operation,
        volume,
        sector,
        sectors,
        message: error,
        ...zonePartOf(request),
      });
    }
    if (zoneCommand) countZoneCommand((state.zoneCounts ??= noZoneCounts()), zoneCommand);
    if (!isManagement(zoneCommand)) counters[COUNTER_OF[operation]]++;
    const expected = this.parts.expectedOf(volume);
    const isChange = operation === 'write' || operation === 'discard';
    if (error && isChange && request.mayHaveChanged && sectors > 0)
      expected.doubt(sector, sectors, counters.writes);
    if (!error && (isChange || !isCutShort)) this.apply(request, volume, expected);
  }

  /** What follows from its having succeeded. */
  noteServed({ request, volume, number, write, lagUs }: Untimed, latencyUs: number): void {
    const { state, parts } = this;
    const { operation, sector, sectors } = request;
    if (request.fua && sectors > 0) parts.expectedOf(volume).noteFua(sector, sectors, write);
    if (operation === 'flush') noteFlush(state.delays, latencyUs);
    if (operation !== 'read' && operation !== 'write') return;
    state.served++;
    state.latencySumUs += latencyUs;
    parts.requestTimed(latencyUs);
    // One of the warm-up may be timed after that has ended.
    const isLeftOut = number <= parts.warmup && this.parts.hasWarmedUp();
    if (!isLeftOut) addLatency(state.latencies, latencyUs);
    if (parts.followsTimestamps) noteResponse(state.delays, latencyUs + lagUs, isLeftOut);
  }

  private apply({ operation, sector, sectors, data }: Request, volume: number, expected: Expected): void {
    const { state } = this;
    switch (operation) {
      case 'flush':
        return expected.noteFlush(state.counters.writes);
      case 'discard':
        return sectors > 0 ? expected.discard(sector, sectors) : undefined;
      case 'write':
        state.counters.bytesWritten += sectors * SECTOR_BYTES;
        return expected.store.write(sector, data);
      case 'read':
        state.counters.bytesRead += sectors * SECTOR_BYTES;
        if (expected.matches(sector, sectors, data)) return;
        state.mismatches++;
        this.parts.world.emit?.({ type: 'mismatch', volume, sector, sectors });
    }
  }
}

const COUNTER_OF = { read: 'reads', write: 'writes', discard: 'discards', flush: 'flushes' } as const;
