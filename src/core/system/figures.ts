// The figures that every system gives in the same form, so that one set of charts and comparisons serves them all.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Disk, DiskCounters } from '../disk/disk.ts';
import { LogDisk } from '../disk/layers/log/log-disk.ts';

export interface DiskTotals extends DiskCounters {
  dataSectors: number;
  metadataSectors: number;
}

/** Running totals of a system that has an SSD. */
export interface ReadCounts {
  /** Reads that were looked for on the SSD, and those of them that it served. */
  reads: number;
  hits: number;
  /** The same for the other reads, such as those that bypass a cache. */
  otherReads: number;
  otherHits: number;
}

export const NO_READS: ReadCounts = { reads: 0, hits: 0, otherReads: 0, otherHits: 0 };

/** The share of all the reads between two moments that an SSD served. Old projects' samples lack the other reads. */
export function readHitPercent(now: ReadCounts, before: ReadCounts): number {
  const grown = (name: keyof ReadCounts): number => now[name] - before[name] || 0;
  return (100 * (grown('hits') + grown('otherHits'))) / (grown('reads') + grown('otherReads'));
}

/** How things stand at one moment. */
export interface Levels {
  /** Data that has yet to be moved to its home. */
  dirtyBytes: number;
  dirtyTargetBytes: number;
  /** The controller that paces the moving, in bytes a second. The rate is NaN while nothing limits it. */
  writebackRate: number;
  proportionalTerm: number;
  integralTerm: number;
  fragmentationTerm: number;
  /** The same for a controller that paces cleaning, where there is one. */
  cleaningRate?: number;
  cleaningProportionalTerm?: number;
  cleaningIntegralTerm?: number;
}

export const NO_LEVELS: Levels = {
  dirtyBytes: 0,
  dirtyTargetBytes: 0,
  writebackRate: 0,
  proportionalTerm: 0,
  integralTerm: 0,
  fragmentationTerm: 0,
};

export type ReportLine = [label: string, text: string];

/** For a figure of the present state, between a power cut and the end of its recovery. */
export const NOT_KNOWN_YET = 'unknown until the recovery from the power cut has ended';

export function sumOf<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}

/** How far each counter has moved. */
export function since<T extends object>(now: T, then: T): T {
  const earlier = then as Record<string, number>;
  return Object.fromEntries(Object.entries(now).map(([name, value]) => [name, value - earlier[name]])) as T;
}

export function totalsOfDisks(disks: Disk[]): DiskTotals {
  return {
    hostSectors: sumOf(disks, ({ state }) => state.counters.hostSectors),
    idleCleanings: sumOf(disks, ({ state }) => state.counters.idleCleanings),
    forcedCleanings: sumOf(disks, ({ state }) => state.counters.forcedCleanings),
    dataSectors: sumOf(disks, ({ state }) => state.platter.dataSectors),
    metadataSectors: sumOf(disks, ({ state }) => state.platter.metadataSectors),
  };
}

export function roomOfDisks(disks: Disk[]): number | null {
  const logs = disks.filter((disk) => disk instanceof LogDisk);
  return logs.length > 0 ? sumOf(logs, (disk) => disk.roomSectors) * SECTOR_BYTES : null;
}
