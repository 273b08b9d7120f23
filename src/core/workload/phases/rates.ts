// Limits on a stream's bytes a second. Reads, writes and discards each have their own timetable, and a stream
// that has fallen behind it catches up.

import type { Operation } from '../../base/events.ts';
import { ln } from '../../base/portable-math.ts';
import { randomFraction } from '../../base/random.ts';
import { SECOND } from '../../base/units.ts';
import type { StreamCursor } from '../cursor.ts';
import type { FullStream } from './phases.ts';

const RATES = { read: 'read_rate', write: 'write_rate', discard: 'discard_rate' } as const;

export function dueUsOf({ startUs, ratedUs }: StreamCursor, operation: Operation): number {
  return startUs + (ratedUs?.[operation] ?? 0);
}

export function noteRated(
  settings: FullStream,
  cursor: StreamCursor,
  operation: Operation,
  bytes: number,
): void {
  const rate = operation === 'flush' ? 0 : settings[RATES[operation]];
  if (rate === 0) return;
  const luck = settings.arrivals === 'poisson' ? -ln(1 - randomFraction(cursor.random)) : 1;
  const ratedUs = (cursor.ratedUs ??= {});
  ratedUs[operation] = (ratedUs[operation] ?? 0) + (luck * bytes * SECOND) / rate;
}
