// The second reading of a zoned device's rows follows the write pointers for one size of zone. It learns what the zones held
// at the start and which are conventional, and it judges each unnamed command by what next happens in its zone.

import type { ZoneCommand } from '../../../base/zone-commands.ts';
import { runsOf, type TraceZones } from '../../trace-zones.ts';
import { isUnnamedCommand, type ZonedRow } from './zoned-row.ts';

interface Zone {
  /** Null until the trace shows it. */
  pointer: number | null;
  /** Where the pointer stood when the trace began, and the row that showed it. */
  start: number;
  startRow: number;
  writtenRow: number;
  /** The unnamed commands since its last write, by number. */
  pending: number[];
  isCommanded: boolean;
  /** Writes to its start while it held data, and other writes away from its pointer. */
  rewinds: number;
  strays: number;
  readEnd: number;
  writtenEnd: number;
}

/** An unnamed command at sector 0. A reset of all zones looks like that. */
interface CommandAtZero {
  number: number;
  row: number;
  /** What came after it: another zone was begun again, or went on, or zone 0 was used. */
  isRewound: boolean;
  isContinued: boolean;
  isZoneUsed: boolean;
}

export interface ZoneFindings {
  zones: TraceZones;
  /** What each unnamed command was. */
  verdicts: ZoneCommand[];
  /** Writes to sequential zones that do not fit this size of zone. */
  misfits: number;
  commandedZones: number;
}

export class ZoneHistory {
  private readonly zones = new Map<number, Zone>();
  private readonly verdicts: ZoneCommand[] = [];
  private readonly atZero: CommandAtZero[] = [];
  private rows = 0;
  private isEmptied = false;
  private crossedBytes = 0;

  constructor(
    readonly zoneBytes: number,
    private readonly firstLanding: (zoneStart: number) => number | undefined,
  ) {}

  private zoneAt(number: number): Zone {
    let zone = this.zones.get(number);
    if (zone) return zone;
    const pointer = this.isEmptied ? 0 : null;
    const counts = { start: 0, startRow: 0, writtenRow: 0, rewinds: 0, strays: 0, readEnd: 0, writtenEnd: 0 };
    this.zones.set(number, (zone = { pointer, pending: [], isCommanded: false, ...counts }));
    return zone;
  }

  add(row: ZonedRow): void {
    const { operation, zoneCommand, offsetBytes, lengthBytes } = row;
    const size = this.zoneBytes;
    const first = Math.floor(offsetBytes / size);
    this.rows++;
    if (isUnnamedCommand(row)) return this.addUnnamed(first);
    if (zoneCommand === 'reset-all') return this.empty();
    if (zoneCommand) return this.addNamed(zoneCommand, first, lengthBytes);
    if ((operation !== 'read' && operation !== 'write') || lengthBytes === 0) return;
    const end = offsetBytes + lengthBytes;
    this.noteCrossing(offsetBytes, end);
    for (let number = first; number * size < end; number++) {
      const [from, to] = [Math.max(0, offsetBytes - number * size), Math.min(size, end - number * size)];
      if (operation === 'write') this.write(number, from, to);
      else this.read(number, to);
    }
  }

  private noteCrossing(start: number, end: number): void {
    for (
      let bytes = 2 * this.crossedBytes || 1;
      Math.floor(start / bytes) < Math.ceil(end / bytes) - 1;
      bytes *= 2
    )
      this.crossedBytes = bytes;
  }

  /** A zone that is read before the trace shows its pointer is taken to have been full. */
  private setPointer(zone: Zone, pointer: number): void {
    if (zone.pointer === null && zone.readEnd > 0) zone.start = this.zoneBytes;
    zone.pointer = pointer;
  }

  private empty(): void {
    this.isEmptied = true;
    for (const zone of this.zones.values()) this.setPointer(zone, 0);
  }

  private addNamed(command: ZoneCommand, number: number, lengthBytes: number): void {
    const zone = this.zoneAt(number);
    zone.isCommanded = true;
    if (command === 'reset') this.setPointer(zone, 0);
    else if (command === 'finish') this.setPointer(zone, this.zoneBytes);
    if (command !== 'append') return;
    const expected = zone.pointer ?? this.firstLanding(number * this.zoneBytes) ?? zone.readEnd;
    const from = zone.pending.length > 0 || expected + lengthBytes > this.zoneBytes ? 0 : expected;
    // An append that is longer than a zone, or has landed beyond it, speaks against this size.
    if (lengthBytes > this.zoneBytes || (zone.pointer === null && expected >= this.zoneBytes)) zone.strays++;
    this.noteCrossing(from, from + lengthBytes);
    this.write(number, from, Math.min(this.zoneBytes, from + lengthBytes));
  }

  /** It is a reset until something speaks against that. One that another follows before any write has finished its zone. */
  private addUnnamed(number: number): void {
    const zone = this.zoneAt(number);
    const earlier = zone.pending.at(-1);
    if (earlier !== undefined && number > 0 && zone.pointer) this.verdicts[earlier] = 'finish';
    const own = this.verdicts.push('reset') - 1;
    zone.pending.push(own);
    if (number > 0) zone.isCommanded = true;
    else
      this.atZero.push({
        number: own,
        row: this.rows,
        isRewound: false,
        isContinued: false,
        isZoneUsed: false,
      });
  }

  private read(number: number, to: number): void {
    const zone = this.zoneAt(number);
    const last = zone.pending.at(-1);
    zone.readEnd = Math.max(zone.readEnd, to);
    if (last !== undefined && zone.pointer !== 0) this.verdicts[last] = 'finish';
  }

  private write(number: number, from: number, to: number): void {
    const { verdicts, atZero } = this;
    const zone = this.zoneAt(number);
    const pending = zone.pending.splice(0);
    const zero = atZero.at(-1);
    const followsZero = zero !== undefined && zero.row > zone.writtenRow;
    if (followsZero && number === 0) zero.isZoneUsed = true;
    if (from > 0 && (zone.pointer ?? from) === from)
      for (
        let i = atZero.length - 1;
        i >= 0 && atZero[i].row > zone.writtenRow && !atZero[i].isContinued;
        i--
      )
        atZero[i].isContinued = true;
    if (from > 0) for (const each of pending) verdicts[each] = 'close';
    else if (pending.length > 0) {
      verdicts[pending[pending.length - 1]] = 'reset';
      this.setPointer(zone, 0);
    }
    if (zone.pointer === null) [zone.start, zone.startRow] = [from, this.rows];
    else if (from === 0 && zone.pointer > 0) {
      if (followsZero) zero.isRewound = true;
      else zone.rewinds++;
    } else if (from !== zone.pointer) zone.strays++;
    [zone.pointer, zone.writtenRow, zone.writtenEnd] = [to, this.rows, Math.max(zone.writtenEnd, to)];
  }

  /** Conventional zones come first on a disk, get no commands, and are written out of order. */
  private countConventional(firstCommanded: number, emptiedRow: number): number {
    let count = 0;
    for (const [number, { strays, rewinds, start, startRow }] of this.zones) {
      // Where no command is seen at all, a zone that is begun again has had a reset that the trace lacks.
      const isOutOfOrder =
        strays > 0 || (rewinds > 0 && firstCommanded < Infinity) || (start > 0 && startRow > emptiedRow);
      if (number < firstCommanded && isOutOfOrder) count = Math.max(count, number + 1);
    }
    return count;
  }

  finish(): ZoneFindings {
    const { zoneBytes, verdicts, atZero, crossedBytes } = this;
    const all = [...this.zones];
    const lowest = (test: (zone: Zone) => boolean, from: number = 0): number =>
      all.reduce(
        (least, [number, zone]) => (number >= from && test(zone) ? Math.min(least, number) : least),
        Infinity,
      );
    const firstCommanded = lowest((zone) => zone.isCommanded);
    const hasConventional = this.countConventional(firstCommanded, Infinity) > 0;
    const resetsOfAll = atZero.filter(
      ({ number, isRewound, isContinued, isZoneUsed }) =>
        hasConventional || (!isContinued && (isRewound || (!isZoneUsed && verdicts[number] === 'reset'))),
    );
    for (const { number } of resetsOfAll) verdicts[number] = 'reset-all';
    const conventionalZones = this.countConventional(firstCommanded, resetsOfAll.at(0)?.row ?? Infinity);
    if (resetsOfAll.length < atZero.length) this.zoneAt(0).isCommanded = true;
    const sequential = all.filter(([number]) => number >= conventionalZones);
    for (const [, zone] of sequential) if (zone.pointer === null) this.setPointer(zone, 0);
    const needsPointer = lowest((zone) => zone.isCommanded || zone.rewinds > 0, conventionalZones);
    const lastConventional = this.zones.get(conventionalZones - 1);
    const zones = {
      zoneBytes,
      conventionalZones,
      conventionalBytes: lastConventional
        ? (conventionalZones - 1) * zoneBytes + lastConventional.writtenEnd
        : 0,
      firstCommandedZone: needsPointer < Infinity ? needsPointer : null,
      usedBytes: sequential.reduce((most, [, zone]) => Math.max(most, zone.readEnd, zone.writtenEnd), 0),
      crossedBytes,
      usedZones: runsOf(sequential.map(([number]) => number)),
      filledAtStart: Object.fromEntries(
        sequential.flatMap(([number, { start }]) => (start > 0 ? [[number, start]] : [])),
      ),
    };
    // Without a command to show where they end, conventional zones could hide any misfit.
    const judged = firstCommanded < Infinity ? sequential : all;
    const misfits = judged.reduce((sum, [, zone]) => sum + zone.strays + zone.rewinds, 0);
    return { zones, verdicts, misfits, commandedZones: all.filter(([, zone]) => zone.isCommanded).length };
  }
}
