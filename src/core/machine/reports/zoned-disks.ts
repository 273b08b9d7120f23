// Joins the lists of zones that are of one disk, and brings their figures to bytes.

import { InputError } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { formatBytes, MIB, SECTOR_BYTES } from '../../base/units.ts';
import type { ZoneListing } from './zone-listings.ts';
import { CONDITIONS, ZoneType, type ZoneRow } from './zone-rows.ts';

export interface Zone {
  index: number;
  type: number;
  condition: number;
  bytes: number;
  capacityBytes: number;
  writtenBytes: number;
  line: Line;
}

export interface ZonedDisk extends Omit<ZoneListing, 'rows'> {
  /** 0 if no line gives it. */
  zoneBytes: number;
  /** Those that were listed, in order. */
  zones: Zone[];
  /** The zones are so small that zbd may have been told to count in another unit. */
  isUnitInDoubt: boolean;
}

/** blkzone counts in sectors. zbd counts in bytes, unless its option -u says otherwise, which its output does not show. */
function unitOf({ rows: [first], facts }: ZoneListing, all: ZoneListing[]): number | null {
  if (first.tool === 'blkzone report') return SECTOR_BYTES;
  if (facts.unit) return Number(facts.unit.value);
  const stated =
    facts.zone_size ??
    (first.length < MIB ? all.find((each) => each.facts.zone_size)?.facts.zone_size : null);
  const ratio = Number(stated?.value) / first.length;
  return ratio >= SECTOR_BYTES && Number.isInteger(ratio) ? ratio : stated || first.length >= MIB ? 1 : null;
}

function writtenOf({ start, length, capacity, pointer, condition, type }: ZoneRow): number {
  if (type === ZoneType.Conventional || condition === CONDITIONS.em) return 0;
  if (condition === CONDITIONS.fu) return capacity;
  const written = pointer >= start ? pointer - start : pointer;
  return written <= length ? Math.min(written, capacity) : 0;
}

function diskOf(listing: ZoneListing, all: ZoneListing[]): ZonedDisk {
  const { rows, ...rest } = listing;
  if (rows.length === 0)
    return { ...rest, zones: [], zoneBytes: Number(rest.facts.zone_size?.value ?? 0), isUnitInDoubt: false };
  const [unit, { length, line }] = [unitOf(listing, all), rows[0]];
  const scale = unit ?? 1;
  const zoneBytes = length * scale;
  if (zoneBytes === 0 || zoneBytes % SECTOR_BYTES !== 0)
    throw new InputError(
      `line ${line.number}: a zone cannot have ${zoneBytes} bytes; if zbd was given -u, paste its command too`,
    );
  const zones = rows.map((row, i): Zone => {
    const isShortLast = i === rows.length - 1 && row.length < length;
    if (row.length !== length && !isShortLast)
      throw new InputError(
        `line ${row.line.number}: this zone has ${formatBytes(row.length * scale)} and that of line ${line.number} has ${formatBytes(zoneBytes)}, but a disk’s zones are all of one size`,
      );
    // A short last zone that is listed alone does not start at a multiple of its own size either.
    if (row.start % length !== 0)
      throw new InputError(
        `line ${row.line.number}: this zone does not start at a multiple of the zones’ size, ${formatBytes(zoneBytes)}`,
      );
    return {
      index: row.start / length,
      type: row.type,
      condition: row.condition,
      bytes: row.length * scale,
      capacityBytes: row.capacity * scale,
      writtenBytes: writtenOf(row) * scale,
      line: row.line,
    };
  });
  return { ...rest, zones, zoneBytes, isUnitInDoubt: unit === null };
}

function canBeOne(a: ZonedDisk, b: ZonedDisk): boolean {
  if (a.name && b.name) return a.name === b.name;
  if (a.zoneBytes !== b.zoneBytes && a.zoneBytes > 0 && b.zoneBytes > 0) return false;
  const types = new Map(a.zones.map(({ index, type }) => [index, type]));
  return b.zones.every(({ index, type }) => (types.get(index) ?? type) === type);
}

export function zonedDisksOf(listings: ZoneListing[]): ZonedDisk[] {
  const disks: ZonedDisk[] = [];
  for (const next of listings.map((listing) => diskOf(listing, listings))) {
    const disk = disks.find((known) => canBeOne(known, next));
    if (!disk) {
      disks.push(next);
      continue;
    }
    const isWhole = ({ isCut, zones }: ZonedDisk): boolean => !isCut && zones.length > 0;
    disk.isCut = !isWhole(disk) && !isWhole(next);
    disk.name ??= next.name;
    disk.facts = { ...disk.facts, ...next.facts };
    if (disk.zones.length === 0) disk.zoneBytes = next.zoneBytes || disk.zoneBytes;
    disk.zones = [...disk.zones, ...next.zones];
  }
  for (const disk of disks) {
    const latest = new Map(disk.zones.map((zone) => [zone.index, zone]));
    disk.zones = [...latest.values()].sort((a, b) => a.index - b.index);
  }
  return disks;
}
