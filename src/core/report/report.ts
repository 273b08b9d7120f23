// The result of a run, as `smrlab run --json` prints it. Programs read these names.

import { MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import { noZoneCounts, type ZoneCounts } from '../base/zone-commands.ts';
import { createDelays } from '../run/delays.ts';
import type { HostCounters } from '../run/host-state.ts';
import { createLatencies, percentileUs, type Latencies } from '../run/latency.ts';
import type { Simulation } from '../run/simulation.ts';
import { stateHash } from '../run/state-hash.ts';
import { totalsOf } from '../run/totals.ts';
import { zonedDiskOf } from '../run/zone-append.ts';
import { readHitPercent, since } from '../system/figures.ts';
import { Stack } from '../system/stack.ts';
import { SYSTEMS, type AnySystem, type SystemReports } from '../systems.ts';

export interface TimeFigures {
  mean: number;
  p50: number;
  p99: number;
  max: number;
}

export interface Figures extends HostCounters, SystemReports {
  requests: number;
  /** Reads that did not return the latest write. The warm-up counts too. */
  mismatches: number;
  /** The message of the workload's first command that ended in an error. */
  firstError: string | null;
  /** To the SSD and to the platters. */
  deviceWrites: number;
  simulatedSeconds: number;
  volumeBytes: number;
  /** The power has been cut, so the figures of the present state, such as the dirty data, are not known. */
  awaitsRecovery: boolean;
  /** Of all reads, the bypassed ones too. Null without an SSD, or without reads. */
  readHitPercent: number | null;
  /** The data, live and dead, that the bands can hold before they must be cleaned. Null if nothing is written as a log. */
  roomBytes: number | null;
  /** Of reads and writes, from their issue. */
  latencyMs: TimeFigures;
  flushLatencyMs: TimeFigures & { total: number };
  /** Of reads and writes, from their timestamps. This and the lag are null unless the run follows a trace's timestamps. */
  responseMs: TimeFigures | null;
  /** How long after its timestamp a command was issued. */
  lagSeconds: { latest: number; max: number } | null;
  /** Only if the workload has sent any. Unless `reachedZones`, they were played as writes and discards. */
  zoneCommands?: ZoneCounts & { reachedZones: boolean };
  disk: {
    /** Data written to the platter for each byte that the disk was sent; 1 if it was sent none. */
    writeAmplification: number;
    hostBytesWritten: number;
    mediaBytesWritten: number;
    metadataBytesWritten: number;
    idleCleanings: number;
    forcedCleanings: number;
    /** All that was written to the platters, records included, for each byte that the workload wrote; null if it wrote none. */
    platterBytesPerByteWritten: number | null;
  };
}

export interface Report extends Figures {
  stateHash: string;
  /** Belady's, if it was asked for. */
  optimalReadHits?: number;
}

/** Nothing counts until the warm-up has ended. */
const WARMING_UP = { latencies: createLatencies(), delays: createDelays() };

function timeFigures(latencies: Latencies): TimeFigures {
  const ms = (us: number): number => (latencies.count > 0 ? us / MS : 0);
  return {
    mean: ms(latencies.sumUs / latencies.count),
    p50: ms(percentileUs(latencies, 50)),
    p99: ms(percentileUs(latencies, 99)),
    max: ms(latencies.maxUs),
  };
}

/** Programs read the columns of a CSV file by position, and the sections have always come in the reverse of the list's order. */
function sectionsOf({ system }: Simulation, own: unknown): SystemReports {
  const entries = SYSTEMS.toReversed().flatMap((each) =>
    each.section ? [[each.section.name, each === system ? own : null]] : [],
  );
  return Object.fromEntries(entries) as SystemReports;
}

/** The system that a report is of, with its section. Undefined for the one that has none. */
export function sectionIn(figures: SystemReports): { system: AnySystem; section: unknown } | undefined {
  const sections: Record<string, unknown> = { ...figures };
  return SYSTEMS.map((system) => ({ system, section: system.section && sections[system.section.name] })).find(
    ({ section }) => section,
  );
}

/** All of the report but the hash, which has to read every image. */
export function figuresOf(simulation: Simulation): Figures {
  const { state } = simulation;
  const stack: Stack = simulation.stack;
  const now = totalsOf(simulation);
  const then = state.baseline ?? now;
  const host = since(now.host, then.host);
  const { hostSectors, dataSectors, metadataSectors, ...cleanings } = since(now.disk, then.disk);
  const { latencies, delays } = state.baseline ? state.host : WARMING_UP;
  const hitPercent = readHitPercent(stack.readCounts(now.system), stack.readCounts(then.system));
  const { followsTimestamps } = simulation.host;
  return {
    requests: host.reads + host.writes,
    ...host,
    mismatches: state.host.mismatches,
    firstError: state.host.firstError,
    deviceWrites: state.world.power.deviceWrites,
    simulatedSeconds: (now.timeUs - then.timeUs) / SECOND,
    volumeBytes: state.workloadVolumes[0] * SECTOR_BYTES,
    awaitsRecovery: simulation.isRecovering,
    readHitPercent: Number.isNaN(hitPercent) ? null : hitPercent,
    roomBytes: stack.roomBytes(),
    latencyMs: timeFigures(latencies),
    flushLatencyMs: { ...timeFigures(delays.flushes), total: delays.flushes.sumUs / MS },
    responseMs: followsTimestamps ? timeFigures(delays.responses) : null,
    lagSeconds: followsTimestamps
      ? { latest: state.host.delays.lagUs / SECOND, max: delays.longestLagUs / SECOND }
      : null,
    disk: {
      writeAmplification: hostSectors > 0 ? dataSectors / hostSectors : 1,
      hostBytesWritten: hostSectors * SECTOR_BYTES,
      mediaBytesWritten: dataSectors * SECTOR_BYTES,
      metadataBytesWritten: metadataSectors * SECTOR_BYTES,
      ...cleanings,
      platterBytesPerByteWritten:
        host.bytesWritten > 0 ? ((dataSectors + metadataSectors) * SECTOR_BYTES) / host.bytesWritten : null,
    },
    ...sectionsOf(simulation, stack.report(now.system, then.system, host.bytesWritten)),
    ...(now.zones && {
      zoneCommands: {
        ...since(now.zones, then.zones ?? noZoneCounts()),
        reachedZones: zonedDiskOf(stack, 0) !== null,
      },
    }),
  };
}

export function reportOf(simulation: Simulation): Report {
  return { ...figuresOf(simulation), stateHash: stateHash(simulation) };
}
