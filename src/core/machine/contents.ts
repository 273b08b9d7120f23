// What the reports say that the devices hold, for a picture.

import { cacheSizeOf } from './cache-sizes.ts';
import { totalOf, type CacheSet } from './reports/cache-sets.ts';
import { numberOf } from './reports/facts.ts';
import { CONDITIONS, ZoneType } from './reports/zone-rows.ts';
import type { Zone, ZonedDisk } from './reports/zoned-disks.ts';
import { zoneCountOf } from './zone-settings.ts';

export type CacheShare = 'dirty' | 'held' | 'available' | 'unknown';
export type ZoneShare = 'conventional' | 'full' | 'begun' | 'empty' | 'broken' | 'unlisted';

/** In percent. What is `held` is no dirty data, but cannot be reused yet either. */
export function cacheContentsOf(set: CacheSet): Record<CacheShare, number> {
  const [size, bytes] = [cacheSizeOf(set), totalOf(set, 'dirty_data')];
  const available = numberOf(set.cache, 'cache_available_percent')?.value;
  const dirty = size && bytes ? Math.min(100 - (available ?? 0), (100 * bytes.value) / size.value) : 0;
  const rest = 100 - dirty - (available ?? 0);
  const isKnown = available !== undefined;
  return { dirty, held: isKnown ? rest : 0, available: available ?? 0, unknown: isKnown ? 0 : rest };
}

function shareOf({ type, condition, writtenBytes }: Zone): ZoneShare {
  if (condition === CONDITIONS.ro || condition === CONDITIONS.of) return 'broken';
  if (type === ZoneType.Conventional) return 'conventional';
  return condition === CONDITIONS.fu ? 'full' : writtenBytes > 0 ? 'begun' : 'empty';
}

/** In zones. */
export function zoneContentsOf(disk: ZonedDisk): Record<ZoneShare, number> {
  // Conventional zones lie at the start, so those before a listed one are known too.
  const [first] = disk.zones;
  const conventional = first?.type === ZoneType.Conventional ? first.index : 0;
  const unlisted = zoneCountOf(disk) - disk.zones.length - conventional;
  const counts = { conventional, full: 0, begun: 0, empty: 0, broken: 0, unlisted };
  for (const zone of disk.zones) counts[shareOf(zone)]++;
  return counts;
}
