// What every kind of disk offers: a block device to its host, and a view of its bands to the page.

import type { PolicyPart } from '../base/policy-interface.ts';
import type { Task, DiskWorld } from '../base/world.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { Content } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';
import type { ControllerState } from './drive/controller-state.ts';
import type { Controller, LostWrites } from './drive/controller.ts';
import { createPlatterState, Platter, type PlatterState, type Surface } from './drive/platter.ts';
import type { DiskSettings } from './settings.ts';

/** `system` bands hold the drive's own records, and `cache` bands are its persistent cache. */
export type BandRole = 'system' | 'cache' | 'data';

/** `cached` data waits in the persistent cache to be merged into its band. */
export type BlockUse = 'live' | 'cached' | 'dead' | 'destroyed';

/** In sectors. */
export type BandUsage = Record<BlockUse, number> & { writePointer: number };

/** Is given platter sectors. */
export type BlockPainter = (start: number, end: number, use: BlockUse) => void;

/** What a band is to its layer: a letter or two for the map, and the same in words. */
export interface BandStatus {
  code: string;
  text: string;
  mark?: 'open' | 'free';
}

export interface DiskCounters {
  hostSectors: number;
  idleCleanings: number;
  forcedCleanings: number;
}

export interface DiskState {
  platter: PlatterState;
  counters: DiskCounters;
  /** Its queue and caches. A disk that was stored without any gets empty ones. */
  controller?: ControllerState;
  /** A translation layer's memory, which a power cut loses. */
  layer: unknown;
  /** A zoned disk's zone table, which it keeps. */
  zones: unknown;
}

/** How full something is that makes the disk stall or refuse when it runs out. */
export interface Gauge {
  name: string;
  used: number;
  limit: number;
  unit: 'sectors' | 'count';
}

/** How much more a persistent cache can take. */
export interface CacheRoom {
  sectors: number;
  freeSectors: number;
  freeEntries: number;
}

export const BAND_ACTIONS = ['open', 'close', 'finish', 'reset', 'read-only', 'offline'] as const;
export type BandAction = (typeof BAND_ACTIONS)[number];

export type SectorRange = [start: number, end: number];

/** Hears of host sectors as a command empties them, since a power cut may end it part-way. */
export type OnEmptied = (range: SectorRange) => void;

/** The commands of a disk whose host sees its bands. */
export interface BandControl {
  readonly bands: number;
  readonly bandSectors: number;
  act(action: BandAction, band: number | 'all', onEmptied?: OnEmptied): void;
  setWritePointer(band: number, block: number, onEmptied?: OnEmptied): void;
  /** A line for each band. */
  report(): string[];
}

export interface Disk extends BlockDevice {
  readonly state: DiskState;
  readonly platter: Platter;
  readonly controller: Controller;
  readonly tasks: Task[];
  readonly control: BandControl | null;
  /** Forgets all that is in memory, and rebuilds it from the platter. */
  recover(): LostWrites;
  /** How far into a band it holds data, whether that is at home or in the persistent cache. */
  writtenSectorsOf(band: number): number;
  /** The platter sector that a host sector belongs in, or −1 if it has none yet. */
  homeOf(sector: number): number;
  /** The cache band in which a host sector's latest data waits, or −1. */
  stagedIn(sector: number): number;
  /** Those of its parts that call a user's policy. */
  policyParts(): PolicyPart[];
  /** Null if it has no persistent cache that is one log. */
  cacheRoom(): CacheRoom | null;
  /** The host sectors that belong in a band. */
  hostRangesOf(band: number): SectorRange[];
  roleOf(band: number): BandRole;
  usageOf(band: number): BandUsage;
  statusOf(band: number): BandStatus | null;
  paintBand(band: number, paint: BlockPainter): void;
  gauges(): Gauge[];
  /** Data that waits in a persistent cache. */
  stagedSectors(): number;
}

export interface DiskEnvironment {
  world: DiskWorld;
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
    zones: null,
  };
  return {
    state,
    platter: new Platter(state.platter, environment.store, surface, environment.settings, environment.world),
  };
}

/** Ends what was done to a new disk before the run starts. It is on the platter, and took no time. */
export function finishFormatting({ controller, platter }: Disk): void {
  controller.drain(0);
  controller.forget();
  platter.state.head.busyUntilUs = 0;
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
