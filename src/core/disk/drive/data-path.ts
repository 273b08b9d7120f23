// The ways in which a command's data can go: over the cable to or from the drive's memory, or through the head.

import type { Wait } from '../../base/details.ts';
import { SECOND, SECTOR_BYTES } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import type { Patch, Payload } from '../../media/payload.ts';
import type { DiskSettings } from '../settings.ts';
import type { ControllerState } from './controller-state.ts';
import { Destager } from './destager.ts';
import type { Medium } from './medium.ts';
import { ReadCache } from './read-cache.ts';
import type { Command } from './scheduler.ts';

/** SATA carries 600 MB a second. */
const CABLE_US_PER_SECTOR = (SECTOR_BYTES * SECOND) / 600e6;

export class DataPath {
  readonly destager: Destager;
  readonly readCache: ReadCache;
  /** The write that the medium has been given, for as long as that call lasts. */
  inHand: Patch | null = null;

  constructor(
    readonly state: ControllerState,
    readonly medium: Medium,
    readonly settings: DiskSettings,
    readonly world: DiskWorld,
  ) {
    this.destager = new Destager(state.writeCache, medium, settings, world);
    this.readCache = new ReadCache(state.readCache, medium, settings);
  }

  get headFreeUs(): number {
    return this.medium.platter.head.state.busyUntilUs;
  }

  note(sector: number, sectors: number, startUs: number, waits: [Wait, number][]): void {
    this.world.detailListener?.note({ type: 'access', sector, sectors, startUs, waits });
  }

  /** Between the host and the drive's memory. Returns when it ends. */
  transfer({ sector, end, arrivalUs, ticket }: Command, readyUs: number): number {
    const { state } = this;
    state.cableFreeUs = Math.max(readyUs, state.cableFreeUs) + (end - sector) * CABLE_US_PER_SECTOR;
    if (this.world.detailListener)
      this.note(sector, end - sector, arrivalUs, [
        ['cache-room', readyUs],
        ['memory', state.cableFreeUs],
      ]);
    return (ticket.doneUs = state.cableFreeUs);
  }

  /** Takes a write into the cache, if there is room. */
  absorb(command: Command, notBeforeUs: number = 0): boolean {
    const { sector, end, data, arrivalUs } = command;
    const roomUs = this.destager.roomAt(Math.max(arrivalUs, notBeforeUs), sector, end);
    if (roomUs === null) return false;
    const replacedSectors = this.destager.cache.put(this.transfer(command, roomUs), sector, data);
    this.world.emit?.({
      type: 'write-cached',
      sector,
      sectors: end - sector,
      replacedSectors,
      waitedUs: roomUs - arrivalUs,
    });
    return true;
  }

  /** Has the head do it. Returns when it ends. */
  serve({ operation, sector, end, data }: Command, atUs: number, into: Payload): number {
    this.state.hasDestaged = false;
    if (operation === 'write') {
      this.inHand = { sector, data };
      const doneUs = this.medium.serveWrite(atUs, sector, data, false);
      this.inHand = null;
      return doneUs;
    }
    const isAhead = this.readCache.isAhead(atUs, sector);
    const doneUs = this.readCache.read(atUs, sector, end, into);
    if (!isAhead) return doneUs;
    this.note(sector, end - sector, atUs, [['read-ahead', doneUs]]);
    this.world.emit?.({ type: 'drive-cache-hit', sector, sectors: end - sector, source: 'read-ahead' });
    return doneUs;
  }
}
