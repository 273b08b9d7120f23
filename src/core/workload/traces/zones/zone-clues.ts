// The first reading of a device's rows: is it zoned at all, and how large can its zones be?

import { GIB, MIB } from '../../../base/units.ts';
import { isManagement } from '../../../base/zone-commands.ts';
import { Landings } from './landings.ts';
import { isUnnamedCommand, mayStartZone, SMALLEST_ZONE_BYTES, type ZonedRow } from './zoned-row.ts';

const LARGEST_ZONE_BYTES = 4 * GIB;
/** No size is tried that would give more zones than this, unless nothing larger fits. */
const MOST_ZONES = 1 << 17;

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

export class ZoneClues {
  private readonly landings = new Landings();
  private appendStarts = new Set<number>();
  /** Each is the largest number that divides the offsets of some rows: named commands, unnamed ones, and unnamed data. */
  private readonly grains = { named: 0, unnamed: 0, data: 0 };
  private readonly has = { named: false, command: false, empty: false, data: false };
  private statedBytes = Infinity;
  private lastDataOffset = NaN;
  private doesDataRepeat = false;
  private hasCompletions = false;
  /** Where runs of writes end, for as long as all have begun where a zone could. */
  private runEnds: Set<number> | null = new Set();
  private readonly runStarts = new Set<number>();
  private doesRunRepeat = false;
  highestEnd = 0;

  /** Only a trace of block events `hasEchoes`. */
  add(row: ZonedRow, hasEchoes: boolean): void {
    const { operation, zoneCommand, unnamed, offsetBytes, lengthBytes } = row;
    const { grains, has } = this;
    if (hasEchoes && operation === 'write' && lengthBytes > 0) this.landings.add(row);
    this.hasCompletions ||= row.echo === 'completed';
    if (row.echo || operation === 'flush') return;
    if (zoneCommand !== 'reset-all') this.highestEnd = Math.max(this.highestEnd, offsetBytes + lengthBytes);
    if (isUnnamedCommand(row) || isManagement(zoneCommand)) this.landings.noteCommand(offsetBytes);
    if (zoneCommand) {
      has.named = true;
      // An append may be given where it landed.
      const namesStart = zoneCommand === 'append' ? mayStartZone(offsetBytes) : zoneCommand !== 'reset-all';
      if (namesStart) grains.named = gcd(offsetBytes, grains.named);
      if (zoneCommand === 'reset' && lengthBytes > 0)
        this.statedBytes = Math.min(this.statedBytes, lengthBytes);
    } else if (unnamed) {
      has[unnamed] = true;
      const kind = unnamed === 'data' ? 'data' : 'unnamed';
      grains[kind] = gcd(offsetBytes, grains[kind]);
      if (unnamed !== 'data') return;
      this.doesDataRepeat ||= offsetBytes === this.lastDataOffset;
      this.lastDataOffset = offsetBytes;
    } else if (operation === 'write') this.addToRun(offsetBytes, lengthBytes);
  }

  private addToRun(offset: number, length: number): void {
    if (!this.runEnds) return;
    if (!this.runEnds.delete(offset)) {
      if (offset % MIB !== 0 || this.runStarts.size === MOST_ZONES) return void (this.runEnds = null);
      this.doesRunRepeat ||= this.runStarts.has(offset);
      this.runStarts.add(offset);
    }
    this.runEnds.add(offset + length);
  }

  /** Commands without data at other places than a zone could start at are something else. */
  private get hasCommands(): boolean {
    const { has, grains } = this;
    if (!mayStartZone(grains.unnamed)) return false;
    // Ordinary disks get empty writes at sector 0 too, so with those alone the writes must look like a zoned disk's.
    return has.command || grains.unnamed > 0 || (has.empty && this.runEnds !== null && this.doesRunRepeat);
  }

  private get isDataAppended(): boolean {
    return this.has.data && mayStartZone(this.grains.data);
  }

  /** Is asked once all rows have been added. */
  isZoned(): boolean {
    this.appendStarts = this.landings.appendStarts();
    const seemsAppended = this.isDataAppended && this.doesDataRepeat && !this.hasCompletions;
    const appends = this.appendStarts.size > 0 || seemsAppended;
    return this.has.named || this.hasCommands || appends;
  }

  /** Of a zoned device. Gives an append its name, and takes a hint away from what is a plain write. */
  settle(row: ZonedRow): ZonedRow {
    if (row.operation !== 'write' || row.zoneCommand || isUnnamedCommand(row)) return row;
    const isAppend = this.appendStarts.has(row.offsetBytes) || (row.unnamed && this.isDataAppended);
    if (isAppend) return { ...row, unnamed: undefined, zoneCommand: 'append' };
    return row.unnamed ? { ...row, unnamed: undefined } : row;
  }

  firstLanding(zoneStart: number): number | undefined {
    return this.landings.firstLanding(zoneStart);
  }

  /** The length of its resets, if they have one. */
  get statedSize(): number | undefined {
    return this.statedBytes < Infinity ? gcd(this.grains.named, this.statedBytes) : undefined;
  }

  /** The sizes at whose multiples all its commands lie, largest first. Linux's zones are powers of two. */
  possibleSizes(): number[] {
    const { grains } = this;
    const starts = [
      grains.named,
      this.hasCommands ? grains.unnamed : 0,
      this.isDataAppended ? grains.data : 0,
    ];
    const grain = [...starts, ...this.appendStarts].reduce(gcd);
    const sizes = [gcd(grain, LARGEST_ZONE_BYTES)];
    if (sizes[0] < SMALLEST_ZONE_BYTES) return [grain];
    const least = Math.max(MIB, this.highestEnd / MOST_ZONES);
    for (let size = sizes[0] / 2; size >= least; size /= 2) sizes.push(size);
    return sizes;
  }
}
