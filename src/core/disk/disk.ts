// What every kind of disk offers: a block device to its host, and a view of its bands to the page.

import type { Task, World } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { Content } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';
import { createPlatterState, Platter, type PlatterState, type Surface } from './drive/platter.ts';
import type { DiskSettings } from './settings.ts';

/** `system` bands hold the drive's own records, and `cache` bands are its persistent cache. */
export type BandRole = 'system' | 'cache' | 'data';

/** `cached` data waits in the persistent cache to be merged into its band. */
export type BlockUse = 'live' | 'cached' | 'dead' | 'destroyed';

export type BandUsage = Record<Exclude<BlockUse, 'destroyed'>, number>;

/** Is given platter sectors. A later call paints over an earlier one. */
export type BlockPainter = (start: number, end: number, use: BlockUse) => void;

export interface DiskCounters {
  hostSectors: number;
  idleCleanings: number;
  forcedCleanings: number;
}

export interface DiskState {
  platter: PlatterState;
  counters: DiskCounters;
  /** What the kind of disk keeps in memory, and loses at a power cut. */
  layer: unknown;
}

/** How full something is that makes the disk stall when it runs out. */
export interface Gauge {
  name: string;
  used: number;
  limit: number;
  unit: 'sectors' | 'count';
}

export interface Disk extends BlockDevice {
  readonly state: DiskState;
  readonly platter: Platter;
  readonly tasks: Task[];
  /** Forgets all that is in memory, and rebuilds it from the platter. */
  recover(): void;
  /** The platter sector that a host sector belongs in, or −1 if it has none yet. */
  homeOf(sector: number): number;
  /** The host sectors that belong in a band, as ranges. */
  hostRangesOf(band: number): [start: number, end: number][];
  roleOf(band: number): BandRole;
  usageOf(band: number): BandUsage;
  paintBand(band: number, paint: BlockPainter): void;
  gauges(): Gauge[];
  /** Data that waits in a persistent cache. */
  stagedSectors(): number;
}

export interface DiskEnvironment {
  world: World;
  settings: DiskSettings;
  store: SectorStore;
  /** What the host sees. */
  sizeSectors: number;
  /** From a checkpoint; absent for a new disk. */
  state?: DiskState;
}

/** The state and the platter of a disk, new or restored. */
export function mountPlatter(
  environment: DiskEnvironment,
  surface: Surface,
): { state: DiskState; platter: Platter } {
  const state = environment.state ?? {
    platter: createPlatterState(surface.geometry),
    counters: { hostSectors: 0, idleCleanings: 0, forcedCleanings: 0 },
    layer: null,
  };
  return { state, platter: new Platter(state.platter, environment.store, surface, environment.settings) };
}

/** Paints what the platter holds in a band. */
export function paintWritten(
  { store, geometry }: Platter,
  band: number,
  use: BlockUse,
  paint: BlockPainter,
): void {
  store.visit(geometry.bandStart(band), geometry.bandSectors(band), (start, run) =>
    paint(start, start + run.sectors, run.content === Content.Destroyed ? 'destroyed' : use),
  );
}
