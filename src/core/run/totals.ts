// The running totals of all layers, taken at one moment. Those of the disks are added up.

import { SECTOR_BYTES } from '../base/units.ts';
import type { ZoneCounts } from '../base/zone-commands.ts';
import { NO_LEVELS, sumOf, type DiskTotals, type Levels, type ReadCounts } from '../system/figures.ts';
import { Stack } from '../system/stack.ts';
import type { History, Sample } from './history.ts';
import { idleFromUs, type HostCounters, type HostState } from './host-state.ts';

export interface Totals {
  timeUs: number;
  host: HostCounters;
  zones?: ZoneCounts;
  /** The system's own counters, which only it can read. */
  system: unknown;
  disk: DiskTotals;
}

/** Between a power cut and the end of its recovery, nothing knows them. */
const UNKNOWN_LEVELS = Object.fromEntries(
  Object.keys(NO_LEVELS).map((name) => [name, NaN]),
) as unknown as Levels;

interface Counted {
  state: { host: HostState; history: History };
  stack: Stack;
}

export function totalsOf({ state: { host }, stack }: Counted): Totals {
  return {
    timeUs: idleFromUs(host),
    host: { ...host.counters },
    ...(host.zoneCounts && { zones: { ...host.zoneCounts } }),
    system: stack.counters(),
    disk: stack.diskTotals(),
  };
}

type Counts = ReadCounts &
  Pick<Sample, 'bytes' | 'bytesWritten' | 'diskHostSectors' | 'diskMediaSectors' | 'platterSectors'>;

/** The part of a sample that the totals hold. */
export function countsOf(stack: Stack, { host, system, disk }: Totals): Counts {
  return {
    bytes: host.bytesRead + host.bytesWritten,
    bytesWritten: host.bytesWritten,
    ...stack.readCounts(system),
    diskHostSectors: disk.hostSectors,
    diskMediaSectors: disk.dataSectors,
    platterSectors: disk.dataSectors + disk.metadataSectors,
  };
}

export function sampleOf(run: Counted): Sample {
  const [{ host, history }, { stack }] = [run.state, run];
  return {
    requests: host.served,
    latencySumUs: host.latencySumUs,
    latencyMaxUs: history.latencyMaxUs,
    flushes: host.delays.flushCount,
    flushSumUs: host.delays.flushSumUs,
    responseSumUs: host.delays.responseSumUs,
    lagUs: host.delays.lagUs,
    ...countsOf(stack, totalsOf(run)),
    ...(stack.recovery.isUnderWay ? UNKNOWN_LEVELS : stack.levels()),
    stagedBytes: sumOf(stack.disks, (disk) => disk.stagedSectors()) * SECTOR_BYTES,
  };
}
