// Zones for other tools: the lines of `blkzone report`, and the information file of a libzbd dump.

import { setU64, viewOf } from '../../base/bytes.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { CONDITION_NAMES } from './zone-state.ts';
import type { ZoneTable } from './zone-table.ts';

const TYPE_NAMES = ['', 'CONVENTIONAL', 'SEQ_WRITE_REQUIRED', 'SEQ_WRITE_PREFERRED'];

function hex(value: number, digits: number): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

export function blkzoneReport(table: ZoneTable): string[] {
  const { zoneSectors } = table.plan;
  const { condition, writePointer, nonSequential } = table.state;
  return Array.from(condition, (code, zone) => {
    const place = `start: ${hex(zone * zoneSectors, 9)}, len ${hex(zoneSectors, 6)}, cap ${hex(table.capacityOf(zone), 6)}`;
    const state = `reset:0 non-seq:${nonSequential[zone]}, zcond:${String(code).padStart(2)}(${CONDITION_NAMES[code][0]})`;
    return `  ${place}, wptr ${hex(writePointer[zone], 6)} ${state} [type: ${table.typeOf(zone)}(${TYPE_NAMES[table.typeOf(zone)]})]`;
  });
}

/** `blkzone report` does not show the limits, so a disk with an active limit adds this to it. */
export function limitLines({ plan, limits }: ZoneTable): string[] {
  return plan.maxActive > 0 ? [`active zones: ${limits.activeCount} of at most ${plan.maxActive}`] : [];
}

const HEADER_BYTES = 192;
const ZONE_BYTES = 64;
const NON_SEQUENTIAL_FLAG = 2;

export function zbdZoneInfo(table: ZoneTable, physicalBlockBytes: number): Uint8Array {
  const { zones, zoneSectors, maxOpen, maxActive, isHostManaged } = table.plan;
  const { condition, writePointer, nonSequential } = table.state;
  const zoneBytes = zoneSectors * SECTOR_BYTES;
  const bytes = new Uint8Array(HEADER_BYTES + zones * ZONE_BYTES);
  const view = viewOf(bytes);
  const put64 = (offset: number, values: number[]): void =>
    values.forEach((value, i) => setU64(view, offset + 8 * i, value));
  const put32 = (offset: number, values: number[]): void =>
    values.forEach((value, i) => view.setUint32(offset + 4 * i, value, true));

  bytes.set(Array.from('SMR Lab', (letter) => letter.charCodeAt(0)));
  put64(32, [zones * zoneSectors, zones * zoneSectors, (zones * zoneBytes) / physicalBlockBytes, zoneBytes]);
  put32(64, [
    zoneSectors,
    SECTOR_BYTES,
    physicalBlockBytes,
    zones,
    maxOpen,
    maxActive,
    isHostManaged ? 1 : 2,
  ]);
  put32(128, [0, zones]);
  for (let zone = 0; zone < zones; zone++) {
    const offset = HEADER_BYTES + zone * ZONE_BYTES;
    put64(offset, [
      zone * zoneBytes,
      zoneBytes,
      table.capacityOf(zone) * SECTOR_BYTES,
      zone * zoneBytes + writePointer[zone] * SECTOR_BYTES,
    ]);
    put32(offset + 32, [nonSequential[zone] * NON_SEQUENTIAL_FLAG, table.typeOf(zone), condition[zone]]);
  }
  return bytes;
}
