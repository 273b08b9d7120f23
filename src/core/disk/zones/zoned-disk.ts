// A disk that shows its bands as zones. A host-managed one refuses whatever would destroy data, so the
// bare platter is under it. A host-aware one takes any write, so it has a persistent cache for those that
// are not at a write pointer.

import { InputError } from '../../base/errors.ts';
import type { PolicyPart } from '../../base/policy-interface.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { Task } from '../../base/world.ts';
import { timeOf, type Completion } from '../../media/completion.ts';
import { sectorsOf, type Payload } from '../../media/payload.ts';
import { checkRange, Refusal, Sense } from '../../media/refusal.ts';
import { DirectDisk } from '../direct-disk.ts';
import type {
  BandAction,
  BandControl,
  BandRole,
  BandStatus,
  BandUsage,
  BlockPainter,
  CacheRoom,
  Disk,
  DiskEnvironment,
  DiskState,
  Gauge,
  OnEmptied,
  SectorRange,
} from '../disk.ts';
import type { Controller, LostWrites } from '../drive/controller.ts';
import type { Platter } from '../drive/platter.ts';
import { PersistentCacheDisk } from '../layers/persistent-cache.ts';
import { geometryOf, zoneCapacityBytes, type DiskSettings } from '../settings.ts';
import { blkzoneReport, limitLines, zbdZoneInfo } from './zone-report.ts';
import {
  CONDITION_NAMES,
  createZoneTableState,
  ZoneType,
  type ZonePlan,
  type ZoneTableState,
} from './zone-state.ts';
import { ZoneTable } from './zone-table.ts';

function bareDisk(environment: DiskEnvironment): Disk {
  const { settings, sizeSectors } = environment;
  const geometry = geometryOf(settings, { reservedBands: 0, capacitySectors: sizeSectors });
  return new DirectDisk(environment, {
    geometry,
    isShingled: (band) => band >= settings.conventional_bands,
    overlapTracks: settings.overlap_tracks,
    isBare: true,
  });
}

function planOf(settings: DiskSettings, zones: number): ZonePlan {
  const isHostManaged = settings.kind === 'host-managed';
  const maxActive = isHostManaged ? settings.max_active : 0;
  return {
    zones,
    zoneSectors: settings.band_size / SECTOR_BYTES,
    capacitySectors: zoneCapacityBytes(settings) / SECTOR_BYTES,
    conventionalZones: settings.conventional_bands,
    // An open zone is active too.
    maxOpen: maxActive > 0 ? Math.min(settings.max_open, maxActive) : settings.max_open,
    maxActive,
    isHostManaged,
  };
}

/** Null for a disk that shows no zones. */
export function zonesOf(disk: Disk | undefined): ZoneTable | null {
  return disk instanceof ZonedDisk ? disk.table : null;
}

export class ZonedDisk implements Disk, BandControl {
  readonly sizeSectors: number;
  readonly state: DiskState;
  readonly platter: Platter;
  readonly controller: Controller;
  readonly tasks: Task[];
  readonly control: BandControl = this;
  readonly bands: number;
  readonly bandSectors: number;
  readonly table: ZoneTable;
  private readonly inner: Disk;
  private readonly settings: DiskSettings;
  /** The platter band of zone 0. */
  private readonly firstBand: number;

  constructor(private readonly environment: DiskEnvironment) {
    const { settings, sizeSectors, world } = environment;
    this.inner =
      settings.kind === 'host-managed' ? bareDisk(environment) : new PersistentCacheDisk(environment);
    ({
      state: this.state,
      platter: this.platter,
      controller: this.controller,
      tasks: this.tasks,
    } = this.inner);
    this.settings = settings;
    this.sizeSectors = sizeSectors;
    this.bandSectors = settings.band_size / SECTOR_BYTES;
    this.bands = sizeSectors / this.bandSectors;
    this.firstBand = this.platter.geometry.bands - this.bands;
    const plan = planOf(settings, this.bands);
    this.table = new ZoneTable(
      (this.state.zones ??= createZoneTableState(plan)) as ZoneTableState,
      plan,
      world,
      this.firstBand,
    );
  }

  /** The parts of a range in each zone, counted from that zone's start. */
  private partsOf(sector: number, sectors: number): { zone: number; start: number; end: number }[] {
    checkRange(this.sizeSectors, sector, sectors);
    const size = this.bandSectors;
    const first = Math.floor(sector / size);
    return Array.from({ length: Math.ceil((sector + sectors) / size) - first }, (_, i) => {
      const zone = first + i;
      return {
        zone,
        start: Math.max(0, sector - zone * size),
        end: Math.min(size, sector + sectors - zone * size),
      };
    });
  }

  private isRequired(zone: number): boolean {
    return this.table.typeOf(zone) === ZoneType.SequentialRequired;
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): Completion {
    const parts = this.partsOf(sector, sectors);
    for (const { zone, end } of parts) {
      this.table.checkAccessible(zone, false);
      if (!this.isRequired(zone)) continue;
      const isAcrossTypes = !this.isRequired(parts[0].zone);
      if (isAcrossTypes || (this.settings.restrict_reads && parts.length > 1)) {
        throw new Refusal(
          isAcrossTypes ? Sense.InvalidData : Sense.ReadBoundary,
          `a read may not run on from zone ${parts[0].zone} into the next`,
        );
      }
      if (this.settings.restrict_reads && end > this.table.state.writePointer[zone]) {
        throw new Refusal(
          Sense.InvalidData,
          `zone ${zone} is written only below sector ${zone * this.bandSectors + this.table.state.writePointer[zone]}`,
        );
      }
    }
    return this.inner.read(atUs, sector, sectors, into);
  }

  write(atUs: number, sector: number, data: Payload, fua: boolean = false): Completion {
    const parts = this.partsOf(sector, sectorsOf(data));
    const last = parts[parts.length - 1];
    if (parts.length > 1 && this.isRequired(last.zone)) {
      throw new Refusal(
        Sense.WriteBoundary,
        `a write may not run on from zone ${parts[0].zone} into the next`,
      );
    }
    for (const { zone, start, end } of parts) this.table.checkWrite(zone, start, end);
    if (this.isRequired(last.zone) && (last.end * SECTOR_BYTES) % this.settings.block_size !== 0) {
      throw new Refusal(
        Sense.UnalignedWrite,
        `a write must end with a physical block of ${this.settings.block_size} bytes`,
      );
    }
    const doneUs = this.inner.write(atUs, sector, data, fua);
    for (const { zone, start, end } of parts) this.table.noteWrite(zone, start, end);
    // A full zone gives up its place among the active ones, so a power cut must not make it active again.
    const freesPlace = this.table.plan.maxActive > 0 && this.table.roomIn(last.zone) === 0;
    return freesPlace && this.isRequired(last.zone)
      ? Math.max(this.controller.drain(atUs), timeOf(doneUs))
      : doneUs;
  }

  /** Discarding a whole zone resets it. */
  discard(atUs: number, sector: number, sectors: number): number {
    const parts = this.partsOf(sector, sectors);
    for (const { zone } of parts) this.table.checkAccessible(zone, true);
    // The data goes first, so that a power cut never leaves an empty zone that holds some.
    const doneUs = this.inner.discard(atUs, sector, sectors);
    for (const { zone, start, end } of parts) {
      if (end - start === this.bandSectors && this.table.typeOf(zone) !== ZoneType.Conventional)
        this.table.act('reset', zone);
    }
    return doneUs;
  }

  act(action: BandAction, band: number | 'all', onEmptied?: OnEmptied): void {
    const { bandSectors, inner, environment } = this;
    this.table.act(action, band, (zone) => {
      // A zone that is closed or finished keeps no data in the drive's memory.
      if (action !== 'reset' && action !== 'open') this.controller.drain(environment.world.clock.nowUs);
      if (action !== 'reset') return;
      inner.discard(environment.world.clock.nowUs, zone * bandSectors, bandSectors);
      onEmptied?.([zone * bandSectors, (zone + 1) * bandSectors]);
    });
  }

  /** `act` as a command of the host's, which takes time. Returns when it completes. */
  command(atUs: number, action: BandAction, band: number | 'all', onEmptied?: OnEmptied): number {
    this.act(action, band, onEmptied);
    // Like a flush it is not queued, and so it waits for the commands before it.
    return this.platter.flush(
      Math.max(atUs + this.settings.command_time, this.controller.dispatcher.emptyQueue()),
    );
  }

  /** On a new disk, and in no time: the zone was written this far, with zeros, before the run began. */
  prefill(zone: number, sectors: number, isFull: boolean): void {
    if (this.table.typeOf(zone) === ZoneType.Conventional) return;
    this.platter.state.writePointer[this.firstBand + zone] = sectors;
    this.table.prefill(zone, isFull ? this.bandSectors : sectors);
  }

  setWritePointer(): never {
    throw new InputError('a zone’s write pointer moves only by writing, finishing or resetting');
  }

  report(): string[] {
    return [...blkzoneReport(this.table), ...limitLines(this.table)];
  }

  zbdZoneInfo(): Uint8Array {
    return zbdZoneInfo(this.table, this.settings.block_size);
  }

  /** A zone's write pointer goes back to the end of what has survived in it. */
  recover(): LostWrites {
    const lost = this.inner.recover();
    for (const [start, end] of lost.ranges)
      for (const { zone } of this.partsOf(start, end - start))
        this.table.restorePointer(zone, this.inner.writtenSectorsOf(this.firstBand + zone));
    this.table.act('close', 'all');
    return lost;
  }

  usageOf(band: number): BandUsage {
    const usage = this.inner.usageOf(band);
    if (band >= this.firstBand) usage.writePointer = this.table.state.writePointer[band - this.firstBand];
    return usage;
  }

  statusOf(band: number): BandStatus | null {
    const zone = band - this.firstBand;
    if (zone < 0) return this.inner.statusOf(band);
    const { condition, open, nonSequential } = this.table.state;
    const [code, words] = CONDITION_NAMES[condition[zone]];
    const text = `Zone ${zone} is ${words}${nonSequential[zone] ? ', and has been written out of order' : ''}.`;
    return { code, text, mark: open.includes(zone) ? 'open' : undefined };
  }

  policyParts(): PolicyPart[] {
    return this.inner.policyParts();
  }

  cacheRoom(): CacheRoom | null {
    return this.inner.cacheRoom();
  }

  gauges(): Gauge[] {
    const { plan, state, limits } = this.table;
    const most = plan.maxActive || plan.zones - plan.conventionalZones;
    return [
      { name: 'open zones', used: state.open.length, limit: plan.maxOpen || most, unit: 'count' },
      { name: 'active zones', used: limits.activeCount, limit: most, unit: 'count' },
      ...this.inner.gauges(),
    ];
  }

  peek = (sector: number, sectors: number, into: Payload): void => this.inner.peek(sector, sectors, into);
  flush = (atUs: number): number => this.inner.flush(atUs);
  serveUntil = (completion: Completion): number => this.inner.serveUntil(completion);
  writtenSectorsOf = (band: number): number => this.inner.writtenSectorsOf(band);
  homeOf = (sector: number): number => this.inner.homeOf(sector);
  stagedIn = (sector: number): number => this.inner.stagedIn(sector);
  hostRangesOf = (band: number): SectorRange[] => this.inner.hostRangesOf(band);
  roleOf = (band: number): BandRole => this.inner.roleOf(band);
  paintBand = (band: number, paint: BlockPainter): void => this.inner.paintBand(band, paint);
  stagedSectors = (): number => this.inner.stagedSectors();
}
