// Rows as the readers of the kernel's events give them. Until Linux 6.18 those events have no letters for zone commands,
// so a row may only hint at one, and the later events of its request may be needed to tell what it was.

import { KIB } from '../../../base/units.ts';
import type { ZoneCommand } from '../../../base/zone-commands.ts';
import type { Row } from '../format.ts';

export interface ZonedRow extends Row {
  /** Its offset is that of its zone. A reset may give the zone's length. */
  zoneCommand?: ZoneCommand;
  /**
   * `command` manages a zone in some way. `empty` is a read or a write of nothing, which is how blktrace shows such a
   * command. `data` is an append or writes zeros. The first two have an offset of NaN if the line does not give one.
   */
  unnamed?: 'command' | 'empty' | 'data';
  /** It is no request of its own, but this later event of one. */
  echo?: 'dispatched' | 'requeued' | 'completed';
}

/** Zones are taken to be at least so large, unless a trace or the user says otherwise. */
export const SMALLEST_ZONE_BYTES = 256 * KIB;

export function mayStartZone(offsetBytes: number): boolean {
  return offsetBytes % SMALLEST_ZONE_BYTES === 0;
}

export function isUnnamedCommand({ unnamed }: ZonedRow): boolean {
  return unnamed === 'command' || unnamed === 'empty';
}
