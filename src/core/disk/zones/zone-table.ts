// The zones of a ZBC or ZAC disk, and their state machine. Where drives differ, this follows Linux's
// scsi_debug, and for the capacity and the active limit its null_blk.
// Every check comes before any change, so a refused command leaves the zones as they were.

import type { DiskWorld } from '../../base/world.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { BandAction } from '../disk.ts';
import { ZoneLimits } from './zone-limits.ts';
import {
  ACTIVE,
  Condition,
  CONDITION_NAMES,
  OPEN,
  ZoneType,
  type ZonePlan,
  type ZoneTableState,
} from './zone-state.ts';

/** The conditions that an action on all zones applies to. */
const ALL: Partial<Record<BandAction, number[]>> = {
  open: [Condition.Closed],
  close: OPEN,
  finish: ACTIVE,
  reset: [...ACTIVE, Condition.Full],
};

export class ZoneTable {
  readonly limits: ZoneLimits;

  constructor(
    readonly state: ZoneTableState,
    readonly plan: ZonePlan,
    private readonly world: DiskWorld,
    /** The platter band of zone 0, for events. */
    readonly firstBand: number,
  ) {
    this.limits = new ZoneLimits(state, plan);
  }

  typeOf(zone: number): number {
    if (zone < this.plan.conventionalZones) return ZoneType.Conventional;
    return this.plan.isHostManaged ? ZoneType.SequentialRequired : ZoneType.SequentialPreferred;
  }

  capacityOf(zone: number): number {
    return this.typeOf(zone) === ZoneType.Conventional ? this.plan.zoneSectors : this.plan.capacitySectors;
  }

  /** How many more sectors fit after a sequential zone's write pointer. */
  roomIn(zone: number): number {
    return Math.max(0, this.plan.capacitySectors - this.state.writePointer[zone]);
  }

  private become(zone: number, condition: number, isForced: boolean = false): void {
    const { state } = this;
    const before = state.condition[zone];
    if (before === condition) return;
    state.condition[zone] = condition;
    state.open = state.open.filter((other) => other !== zone);
    if (OPEN.includes(condition)) state.open.push(zone);
    this.limits.noteChange(zone);
    this.world.emit?.({
      type: 'zone-changed',
      zone,
      band: this.firstBand + zone,
      from: CONDITION_NAMES[before][1],
      to: CONDITION_NAMES[condition][1],
      isForced,
    });
  }

  private close(zone: number, isForced: boolean = false): void {
    if (!OPEN.includes(this.state.condition[zone])) return;
    this.become(zone, this.state.writePointer[zone] > 0 ? Condition.Closed : Condition.Empty, isForced);
  }

  private open(zone: number, condition: number): void {
    const { state, plan } = this;
    if (!state.open.includes(zone) && plan.maxOpen > 0 && state.open.length >= plan.maxOpen) {
      this.close(
        Math.min(...state.open.filter((other) => state.condition[other] === Condition.ImplicitlyOpen)),
        true,
      );
    }
    this.become(zone, condition);
  }

  checkAccessible(zone: number, isWrite: boolean): void {
    const condition = this.state.condition[zone];
    if (condition === Condition.Offline)
      throw new Refusal(Sense.Offline, `zone ${zone} has failed, and can be neither read nor written`);
    if (condition === Condition.ReadOnly && isWrite)
      throw new Refusal(Sense.WriteProtected, `zone ${zone} has failed, and can only be read`);
  }

  /** For the part of a write that lies in one zone; `start` counts from the zone's start. */
  checkWrite(zone: number, start: number, end: number): void {
    const { writePointer, open } = this.state;
    this.checkAccessible(zone, true);
    if (this.typeOf(zone) !== ZoneType.SequentialRequired) return;
    this.checkNotFull(zone);
    if (start !== writePointer[zone]) {
      const zoneStart = zone * this.plan.zoneSectors;
      throw new Refusal(
        Sense.UnalignedWrite,
        `zone ${zone} takes writes only at its write pointer, sector ${zoneStart + writePointer[zone]}, and this one starts at ${zoneStart + start}`,
      );
    }
    this.checkRoom(zone, end - start);
    this.limits.checkActive(zone);
    if (!open.includes(zone)) this.limits.checkOpen(1);
  }

  /** A zone append names only its zone. This gives the sector at which its data will land. */
  placeAppend(zone: number, sectors: number): number {
    this.checkSequential(zone);
    this.checkAccessible(zone, true);
    this.checkNotFull(zone);
    this.checkRoom(zone, sectors);
    return zone * this.plan.zoneSectors + this.state.writePointer[zone];
  }

  checkSequential(zone: number): void {
    if (zone >= this.plan.zones)
      throw new Refusal(Sense.OutOfRange, `there is no zone ${zone}; the last is ${this.plan.zones - 1}`);
    if (this.typeOf(zone) === ZoneType.Conventional)
      throw new Refusal(Sense.InvalidField, `zone ${zone} is conventional, and has no write pointer`);
  }

  private checkNotFull(zone: number): void {
    if (this.state.condition[zone] === Condition.Full)
      throw new Refusal(Sense.InvalidField, `zone ${zone} is full; reset it to write it again`);
  }

  private checkRoom(zone: number, sectors: number): void {
    if (sectors <= this.roomIn(zone)) return;
    throw new Refusal(
      Sense.WriteBoundary,
      `zone ${zone} has room for ${this.roomIn(zone)} more of the ${this.plan.capacitySectors} sectors that it can hold, and this write has ${sectors}`,
    );
  }

  noteWrite(zone: number, start: number, end: number): void {
    const { condition, writePointer, nonSequential, open } = this.state;
    if (this.typeOf(zone) === ZoneType.Conventional) return;
    if (start !== writePointer[zone]) nonSequential[zone] = 1;
    writePointer[zone] = Math.max(writePointer[zone], end);
    if (condition[zone] === Condition.Full) return;
    // A host-aware disk takes the write even if every open zone is explicit; the zone is then left closed.
    const canOpen =
      this.plan.maxOpen === 0 ||
      open.filter((other) => condition[other] === Condition.ExplicitlyOpen).length < this.plan.maxOpen;
    if (!open.includes(zone)) {
      if (canOpen) this.open(zone, Condition.ImplicitlyOpen);
      else this.become(zone, Condition.Closed);
    }
    if (this.roomIn(zone) === 0) this.become(zone, Condition.Full);
  }

  prefill(zone: number, pointer: number): void {
    this.state.writePointer[zone] = pointer;
    this.become(zone, this.roomIn(zone) > 0 ? Condition.Closed : Condition.Full);
  }

  /** After a power cut that has taken some of a zone's writes. */
  restorePointer(zone: number, writtenSectors: number): void {
    const { writePointer } = this.state;
    if (this.typeOf(zone) === ZoneType.Conventional) return;
    // Cleaning may have rewritten a host-aware zone beyond anything that the host wrote.
    const pointer = this.plan.isHostManaged ? writtenSectors : Math.min(writtenSectors, writePointer[zone]);
    writePointer[zone] = pointer;
    if (this.roomIn(zone) > 0) this.become(zone, pointer > 0 ? Condition.Closed : Condition.Empty);
  }

  /** `before` is called for each zone, once the action is known to be allowed. */
  act(action: BandAction, target: number | 'all', before?: (zone: number) => void): void {
    const { condition } = this.state;
    const zones =
      target === 'all'
        ? [...condition.keys()].filter((zone) => ALL[action]?.includes(condition[zone]))
        : [target];
    if (target === 'all' && !ALL[action])
      throw new Refusal(Sense.InvalidField, `zones go ${action} one at a time`);
    if (target !== 'all') {
      this.checkSequential(target);
      this.checkAccessible(target, action !== 'offline');
      if (action === 'open' || action === 'finish') this.limits.checkActive(target);
    }
    const opens = (zone: number): boolean =>
      condition[zone] !== Condition.Full && condition[zone] !== Condition.ExplicitlyOpen;
    if (action === 'open') this.limits.checkOpen(zones.filter(opens).length);
    for (const zone of zones) {
      before?.(zone);
      if (action !== 'open' || opens(zone)) this.apply(action, zone);
    }
  }

  private apply(action: BandAction, zone: number): void {
    const { writePointer, nonSequential } = this.state;
    switch (action) {
      case 'open':
        return this.open(zone, Condition.ExplicitlyOpen);
      case 'close':
        return this.close(zone);
      case 'finish':
        writePointer[zone] = this.plan.zoneSectors;
        return this.become(zone, Condition.Full);
      case 'reset':
        writePointer[zone] = nonSequential[zone] = 0;
        return this.become(zone, Condition.Empty);
      case 'read-only':
        return this.become(zone, Condition.ReadOnly);
      case 'offline':
        return this.become(zone, Condition.Offline);
    }
  }
}
