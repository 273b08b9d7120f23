// The last reading of a zoned device's rows. Each command gets its name and its range, and each append the place where it
// lands, so that the trace also plays on a disk without zones.

import type { ZoneCommand } from '../../../base/zone-commands.ts';
import { endZoneOf } from '../../trace-zones.ts';
import { SKIPPED_COMMAND, type Reading } from '../reading.ts';
import type { ZoneFindings } from './zone-history.ts';
import { isUnnamedCommand, type ZonedRow } from './zoned-row.ts';

const JUDGED =
  'These events do not say which zone command was sent. One is taken for a reset, unless its zone is then read (a finish) or written further (a close).';

export class ZonePointers {
  /** By zone, in bytes from its start. */
  private readonly pointers: Map<number, number>;
  private unnamed = 0;

  constructor(
    private readonly findings: ZoneFindings,
    private readonly reading: Reading,
    private readonly pass: (row: ZonedRow) => void,
  ) {
    const filled = Object.entries(findings.zones.filledAtStart);
    this.pointers = new Map(filled.map(([zone, bytes]) => [Number(zone), bytes]));
  }

  add(row: ZonedRow): void {
    const { zoneBytes, conventionalZones } = this.findings.zones;
    const { operation, offsetBytes, lengthBytes } = row;
    const first = Math.floor(offsetBytes / zoneBytes);
    if (isUnnamedCommand(row)) this.reading.remark(JUDGED);
    const command = isUnnamedCommand(row) ? this.findings.verdicts[this.unnamed++] : row.zoneCommand;
    if (command === 'append') return this.append(row, first);
    if (command) return this.manage(row, command, first);
    const end = operation === 'write' ? offsetBytes + lengthBytes : 0;
    for (let zone = Math.max(first, conventionalZones); zone * zoneBytes < end; zone++) {
      const [from, to] = [
        Math.max(0, offsetBytes - zone * zoneBytes),
        Math.min(zoneBytes, end - zone * zoneBytes),
      ];
      if (from === 0) this.makeRoom(row, zone, zoneBytes);
      const pointer = this.pointers.get(zone) ?? 0;
      if (from !== pointer)
        this.reading.tally(
          'Away from their zone’s write pointer, which a host-managed disk refuses',
          row.place,
        );
      this.pointers.set(zone, Math.max(pointer, to));
    }
    this.pass(row);
  }

  private append(row: ZonedRow, zone: number): void {
    this.makeRoom(row, zone, row.lengthBytes);
    const pointer = this.pointers.get(zone) ?? 0;
    this.pointers.set(zone, pointer + row.lengthBytes);
    this.pass({ ...row, offsetBytes: zone * this.findings.zones.zoneBytes + pointer });
  }

  /** The real zone had the room, so it was reset by a command that the trace lacks. */
  private makeRoom(row: ZonedRow, zone: number, bytes: number): void {
    const pointer = this.pointers.get(zone) ?? 0;
    if (pointer === 0 || pointer + bytes <= this.findings.zones.zoneBytes) return;
    this.reading.tally(
      'Played after a reset that the trace lacks, because they begin their zone again',
      row.place,
    );
    this.manage(row, 'reset', zone);
  }

  private manage({ timeUs, device, place }: ZonedRow, zoneCommand: ZoneCommand, zone: number): void {
    const { zones } = this.findings;
    const { zoneBytes, conventionalZones } = zones;
    const isForAll = zoneCommand === 'reset-all';
    if (!isForAll && zone < conventionalZones) return this.reading.tally(SKIPPED_COMMAND, place);
    if (isForAll) this.pointers.clear();
    else if (zoneCommand === 'reset') this.pointers.delete(zone);
    else if (zoneCommand === 'finish') this.pointers.set(zone, zoneBytes);
    const emptied = isForAll ? endZoneOf(zones) - conventionalZones : Number(zoneCommand === 'reset');
    const offsetBytes = (isForAll ? conventionalZones : zone) * zoneBytes;
    this.pass({
      operation: 'discard',
      zoneCommand,
      offsetBytes,
      lengthBytes: emptied * zoneBytes,
      timeUs,
      device,
      place,
    });
  }
}
