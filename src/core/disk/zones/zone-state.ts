// What a zoned disk knows of its zones: their shape and limits, and each one's condition and write pointer.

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
  /** How much of a sequential zone can be written. The rest has addresses, but holds nothing. */
  capacitySectors: number;
  conventionalZones: number;
  /** These two are 0 for no limit. */
  maxOpen: number;
  maxActive: number;
  isHostManaged: boolean;
}

export function createZoneTableState({ zones, conventionalZones }: ZonePlan): ZoneTableState {
  const condition = new Uint8Array(zones).fill(Condition.Empty, conventionalZones);
  return { condition, writePointer: new Int32Array(zones), nonSequential: new Uint8Array(zones), open: [] };
}

export const OPEN: number[] = [Condition.ImplicitlyOpen, Condition.ExplicitlyOpen];

/** An active zone has been begun, and is not full yet. */
export const ACTIVE: number[] = [...OPEN, Condition.Closed];
