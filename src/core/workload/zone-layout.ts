// Where the zones of a trace's device lie on a zoned disk. Each gets zones of its own there, as many as its data needs, so
// that it is still written in order and reset as a whole. If the two agree, every address stays as it is.

import { formatBytes, plural, SECTOR_BYTES, spellSize } from '../base/units.ts';
import type { TraceDevice } from './packed-trace.ts';
import { endZoneOf, usedZonesOf, type TraceZones } from './trace-zones.ts';
import type { Io } from './workload.ts';

/** Those of a zoned disk that the trace is played straight on. */
export interface DiskZones {
  zoneBytes: number;
  capacityBytes: number;
  conventionalZones: number;
  isHostManaged: boolean;
  limitsActiveZones: boolean;
}

/** A part of an I/O that lies within one zone of the disk. `takenSectors` of the I/O are then dealt with. */
export interface Piece {
  io: Pick<Io, 'operation' | 'zoneCommand' | 'sector' | 'sectors'> | null;
  takenSectors: number;
}

export class ZoneLayout {
  /** How many zones of the disk stand for one of the trace's. */
  readonly width: number;
  /** How many conventional zones the disk needs. */
  readonly conventionalNeeded: number;
  /** By how many of the disk's zones the sequential ones are moved up, to lie beyond its conventional ones. */
  readonly shift: number;
  readonly endBytes: number;
  /** The disk's zones are larger, and have to be finished when the trace's are full, or too many would stay active. */
  private readonly finishesFull: boolean;
  /** If the unused zones are left out, the places of the others. */
  private readonly places: Map<number, number> | null;

  constructor(
    private readonly zones: TraceZones,
    private readonly device: TraceDevice,
    private readonly disk: DiskZones,
    compacts: boolean,
  ) {
    const { zoneBytes, conventionalZones, conventionalBytes, usedBytes, firstCommandedZone } = zones;
    this.width = Math.max(Math.ceil(zoneBytes / disk.zoneBytes), Math.ceil(usedBytes / disk.capacityBytes));
    this.conventionalNeeded = Math.ceil(conventionalBytes / disk.zoneBytes);
    this.places = compacts
      ? new Map([...usedZonesOf(zones)].map((zone, i) => [zone, conventionalZones + i]))
      : null;
    const firstCommanded = this.placeOf(firstCommandedZone ?? Infinity) ?? Infinity;
    this.shift = Math.max(0, disk.conventionalZones - firstCommanded * this.width);
    const endZone = this.places ? conventionalZones + this.places.size : endZoneOf(zones);
    const discardedEnd = compacts ? 0 : Math.ceil(device.highestEndOffset / zoneBytes);
    this.endBytes = (this.shift + Math.max(endZone, discardedEnd) * this.width) * disk.zoneBytes;
    this.finishesFull =
      zoneBytes % disk.capacityBytes !== 0 && (disk.limitsActiveZones || Boolean(device.zoneCommands?.opens));
  }

  private placeOf(zone: number): number | undefined {
    return this.places ? this.places.get(zone) : zone;
  }

  /** The first of the disk's zones that stand for this one. Undefined for one that is left out. */
  private firstZoneOf(zone: number): number | undefined {
    const place = this.placeOf(zone);
    return place === undefined ? undefined : this.shift + place * this.width;
  }

  /** Whether a read or a write may have to be cut in two. */
  get splits(): boolean {
    const { zoneBytes, crossedBytes, usedBytes } = this.zones;
    const { capacityBytes } = this.disk;
    const cuts = usedBytes > capacityBytes ? [zoneBytes, capacityBytes] : [zoneBytes];
    return cuts.some((bytes) => bytes % (2 * crossedBytes) !== 0);
  }

  /** The piece that follows the first `done` sectors of an I/O. Null once there is none. */
  pieceOf({ operation, zoneCommand, sector, sectors }: NonNullable<Piece['io']>, done: number): Piece | null {
    const [size, diskSize, capacity] = [
      this.zones.zoneBytes,
      this.disk.zoneBytes,
      this.disk.capacityBytes,
    ].map((bytes) => bytes / SECTOR_BYTES);
    const piece = (start: number, length: number, takenSectors: number, command = zoneCommand): Piece => ({
      io: {
        operation: command === 'finish' ? 'discard' : operation,
        ...(command && { zoneCommand: command }),
        sector: start,
        sectors: length,
      },
      takenSectors,
    });
    if (zoneCommand === 'reset-all' || (sectors === 0 && !zoneCommand))
      return done > 0 ? null : piece(0, 0, 1);
    if (zoneCommand && zoneCommand !== 'append') {
      const start = (this.firstZoneOf(sector / size) ?? 0) * diskSize;
      if (zoneCommand === 'reset') return done > 0 ? null : piece(start, this.width * diskSize, 1);
      return done < (zoneCommand === 'open' ? 1 : this.width) ? piece(start + done * diskSize, 0, 1) : null;
    }
    const at = sector + Math.min(done, sectors - 1);
    const zone = Math.floor(at / size);
    const conventionalEnd = this.zones.conventionalZones * size;
    if (at < conventionalEnd) {
      const length = Math.min(sectors - done, conventionalEnd - at);
      return length > 0 ? piece(at, length, length) : null;
    }
    const [first, within] = [this.firstZoneOf(zone), at - zone * size];
    const part = Math.floor(within / capacity);
    const start = ((first ?? 0) + part) * diskSize;
    if (done >= sectors) {
      const finishes = this.finishesFull && operation === 'write' && done === sectors && within === size - 1;
      return finishes ? piece(start, 0, 1, 'finish') : null;
    }
    const length = Math.min(sectors - done, size - within, (part + 1) * capacity - within);
    // Only a discard can lie where nothing is ever read or written.
    if (first === undefined || part >= this.width) return { io: null, takenSectors: length };
    return piece(start + within - part * capacity, length, length);
  }

  /** The disk's zones that hold data when the trace begins, with their sectors, and whether they are full. */
  *filledAtStart(): Generator<[zone: number, sectors: number, isFull: boolean]> {
    const { capacityBytes } = this.disk;
    for (const [zone, bytes] of Object.entries(this.zones.filledAtStart)) {
      const first = this.firstZoneOf(Number(zone)) ?? 0;
      for (let part = 0; part < this.width && part * capacityBytes < bytes; part++) {
        const held = Math.min(capacityBytes, bytes - part * capacityBytes);
        yield [first + part, Math.ceil(held / SECTOR_BYTES), bytes === this.zones.zoneBytes];
      }
    }
  }

  /** Sentences on how the disk differs from the trace's device. */
  differences(): string[] {
    const { zones, disk, width, shift } = this;
    const sentences: string[] = [];
    if (zones.zoneBytes !== disk.zoneBytes || width > 1) {
      const hint =
        zones.zoneBytes === disk.zoneBytes
          ? ''
          : ` To match them, set disk.band_size to ${spellSize(zones.zoneBytes)}.`;
      const fate =
        width > 1
          ? `is spread over ${width} of the disk’s`
          : 'gets one of the disk’s, and leaves a part of it unused';
      sentences.push(
        `The trace’s zones are ${formatBytes(zones.zoneBytes)} and the disk’s hold ${formatBytes(disk.capacityBytes)}, so each ${fate}.${hint}`,
      );
    }
    if (this.splits) sentences.push('A request that crosses the end of a zone is cut in two.');
    if (shift > 0) sentences.push(`The zones are moved up by ${shift}, past the disk’s conventional ones.`);
    if (this.places)
      sentences.push('Zones cannot be folded or cut, so the trace is compacted by leaving out whole zones.');
    if (disk.isHostManaged && disk.conventionalZones < this.conventionalNeeded)
      sentences.push(
        `The disk will refuse the writes to the conventional zones of device ${this.device.name}, because those need ${plural(this.conventionalNeeded, 'such zone')} (disk.conventional_bands).`,
      );
    return sentences;
  }
}
