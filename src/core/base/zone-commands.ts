// The commands that only a zoned disk knows. Each rides on an ordinary request, which is what it means to anything that
// shows no zones: an append is a write, a reset is a discard, and the other three are discards of nothing.

import { plural } from './units.ts';

/** Their order is a part of the stored project format. */
export const ZONE_COMMANDS = ['append', 'reset', 'reset-all', 'finish', 'open', 'close'] as const;
export type ZoneCommand = (typeof ZONE_COMMANDS)[number];

/** Programs read these names. */
export interface ZoneCounts {
  /** These count as writes too. The others count as nothing else. */
  appends: number;
  resets: number;
  resetsOfAll: number;
  finishes: number;
  opens: number;
  closes: number;
}

const NAMES: Record<ZoneCommand, [count: keyof ZoneCounts, one: string, many: string]> = {
  append: ['appends', 'append', 'appends'],
  reset: ['resets', 'reset', 'resets'],
  'reset-all': ['resetsOfAll', 'reset of all zones', 'resets of all zones'],
  finish: ['finishes', 'finish', 'finishes'],
  open: ['opens', 'open', 'opens'],
  close: ['closes', 'close', 'closes'],
};

export function noZoneCounts(): ZoneCounts {
  return { appends: 0, resets: 0, resetsOfAll: 0, finishes: 0, opens: 0, closes: 0 };
}

export function countZoneCommand(counts: ZoneCounts, command: ZoneCommand): void {
  counts[NAMES[command][0]]++;
}

/** Whether it manages a zone, and carries no data. */
export function isManagement(command: ZoneCommand | undefined): command is Exclude<ZoneCommand, 'append'> {
  return command !== undefined && command !== 'append';
}

/** How many were neither reads, writes, discards nor flushes. */
export function managementCount(counts: ZoneCounts | undefined): number {
  return counts ? counts.resets + counts.resetsOfAll + counts.finishes + counts.opens + counts.closes : 0;
}

/** Such as "write" or "zone reset". */
export function nameOfRequest(request: { operation: string; zoneCommand?: ZoneCommand }): string {
  const { operation, zoneCommand } = request;
  if (!zoneCommand) return operation;
  return zoneCommand === 'reset-all' ? NAMES[zoneCommand][1] : `zone ${zoneCommand}`;
}

export function describeZoneCounts(counts: ZoneCounts): string {
  const parts = Object.values(NAMES).flatMap(([count, one, many]) =>
    counts[count] > 0 ? plural(counts[count], one, many) : [],
  );
  return parts.join(', ') || 'none';
}

export const WITHOUT_ZONES =
  'The volume shows no zones, so a reset is played as a discard, an append as a write where the zone’s write pointer would be, and other zone commands do nothing.';
