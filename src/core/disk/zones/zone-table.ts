// The zones of a ZBC or ZAC disk, and their state machine. Where drives differ, this follows Linux's
// scsi_debug. Every check comes before any change, so a refused command leaves the zones as they were.

import type { DiskWorld } from '../../base/world.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { BandAction } from '../disk.ts';

export const ZoneType = { Conventional: 1, SequentialRequired: 2, SequentialPreferred: 3 } as const;
export const Condition = {
  NoPointer: 0,
  Empty: 1,
  ImplicitlyOpen: 2,
  ExplicitlyOpen: 3,
  Closed: 4,
  ReadOnly: 13,
  Full: 14,
  Offline: 15,
} as const;

export const CONDITION_NAMES: Record<number, [code: string, words: string]> = {
  [Condition.NoPointer]: ['nw', 'conventional'],
  [Condition.Empty]: ['em', 'empty'],
  [Condition.ImplicitlyOpen]: ['oi', 'implicitly open'],
  [Condition.ExplicitlyOpen]: ['oe', 'explicitly open'],
  [Condition.Closed]: ['cl', 'closed'],
  [Condition.ReadOnly]: ['ro', 'read-only'],
  [Condition.Full]: ['fu', 'full'],
  [Condition.Offline]: ['of', 'offline'],
};

export interface ZoneTableState {
  condition: Uint8Array;
  /** From the zone's start. */
  writePointer: Int32Array;
  /** A host-aware zone that has been written away from its pointer. */
  nonSequential: Uint8Array;
  open: number[];
}

export interface ZonePlan {
  zones: number;
  zoneSectors: number;
  conventionalZones: number;
  /** 0 for no limit. */
  maxOpen: number;
  isHostManaged: boolean;
}

export function createZoneTableState({ zones, conventionalZones }: ZonePlan): ZoneTableState {
  const condition = new Uint8Array(zones).fill(Condition.Empty, conventionalZones);
  return { condition, writePointer: new Int32Array(zones), nonSequential: new Uint8Array(zones), open: [] };
}

const OPEN: number[] = [Condition.ImplicitlyOpen, Condition.ExplicitlyOpen];

/** The conditions that an action on all zones applies to. */
const ALL: Partial<Record<BandAction, number[]>> = {
  open: [Condition.Closed],
  close: OPEN,
  finish: [...OPEN, Condition.Closed],
  reset: [...OPEN, Condition.Closed, Condition.Full],
};

export class ZoneTable {
  constructor(
    readonly state: ZoneTableState,
    readonly plan: ZonePlan,
    private readonly world: DiskWorld,
    /** The platter band of zone 0, for events. */
    private readonly firstBand: number,
  ) {}

  typeOf(zone: number): number {
    if (zone < this.plan.conventionalZones) return ZoneType.Conventional;
    return this.plan.isHostManaged ? ZoneType.SequentialRequired : ZoneType.SequentialPreferred;
  }

  private become(zone: number, condition: number, isForced: boolean = false): void {
    const { state } = this;
    const before = state.condition[zone];
    if (before === condition) return;
    state.condition[zone] = condition;
    state.open = state.open.filter((other) => other !== zone);
    if (OPEN.includes(condition)) state.open.push(zone);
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

  /** Refuses unless that many more zones can be open. */
  private checkResources(more: number): void {
    const { maxOpen } = this.plan;
    const explicit = this.state.open.filter(
      (zone) => this.state.condition[zone] === Condition.ExplicitlyOpen,
    );
    if (maxOpen === 0 || explicit.length + more <= maxOpen) return;
    const holders =
      explicit.length > 0
        ? `, and the drive may not close those opened explicitly (${explicit.sort((a, b) => a - b).join(', ')})`
        : '';
    throw new Refusal(Sense.NoZoneResources, `at most ${maxOpen} zones can be open${holders}`);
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
  checkWrite(zone: number, start: number): void {
    const { condition, writePointer, open } = this.state;
    this.checkAccessible(zone, true);
    if (this.typeOf(zone) !== ZoneType.SequentialRequired) return;
    if (condition[zone] === Condition.Full)
      throw new Refusal(Sense.InvalidField, `zone ${zone} is full; reset it to write it again`);
    if (start !== writePointer[zone]) {
      const zoneStart = zone * this.plan.zoneSectors;
      throw new Refusal(
        Sense.UnalignedWrite,
        `zone ${zone} takes writes only at its write pointer, sector ${zoneStart + writePointer[zone]}, and this one starts at ${zoneStart + start}`,
      );
    }
    if (!open.includes(zone)) this.checkResources(1);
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
    if (writePointer[zone] === this.plan.zoneSectors) this.become(zone, Condition.Full);
  }

  /** After a power cut that has taken some of a zone's writes. */
  restorePointer(zone: number, writtenSectors: number): void {
    const { writePointer } = this.state;
    if (this.typeOf(zone) === ZoneType.Conventional) return;
    // Cleaning may have rewritten a host-aware zone beyond anything that the host wrote.
    const pointer = this.plan.isHostManaged ? writtenSectors : Math.min(writtenSectors, writePointer[zone]);
    writePointer[zone] = pointer;
    if (pointer < this.plan.zoneSectors) this.become(zone, pointer > 0 ? Condition.Closed : Condition.Empty);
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
      if (target >= this.plan.zones)
        throw new Refusal(Sense.OutOfRange, `there is no zone ${target}; the last is ${this.plan.zones - 1}`);
      if (this.typeOf(target) === ZoneType.Conventional)
        throw new Refusal(Sense.InvalidField, `zone ${target} is conventional, and has no write pointer`);
      this.checkAccessible(target, action !== 'offline');
    }
    const opens = (zone: number): boolean =>
      condition[zone] !== Condition.Full && condition[zone] !== Condition.ExplicitlyOpen;
    if (action === 'open') this.checkResources(zones.filter(opens).length);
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
