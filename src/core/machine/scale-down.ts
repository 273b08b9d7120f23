// A copy of a machine that is small enough to watch. A real cache takes hours of requests to fill, and has a million buckets.
// The copy keeps every setting, and the ratios that decide what happens.

import { clamp, formatBytes, formatCount, KIB, MIB, roundUp } from '../base/units.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';

/** With 1,024 buckets, Linux would still take the cache. */
const CACHE_BYTES = 64 * MIB;
const BUCKET_BYTES = 64 * KIB;
const ZONE_BYTES = 4 * MIB;
const ZONES = 100;

/** Changes to those that made the machine. There are none if it is small already. */
export function smallerSizes({ cache, disk, volume }: Scenario): Changes {
  const sizes: Record<string, number> = {};
  const factor = cache.enabled ? Math.min(1, CACHE_BYTES / cache.size) : 1;
  if (factor < 1) {
    sizes['cache.size'] = CACHE_BYTES;
    sizes['cache.bucket_size'] = Math.min(cache.bucket_size, BUCKET_BYTES);
    sizes['volume.size'] = roundUp(volume.size * factor, MIB);
    if (cache.flash_volumes > 0) sizes['cache.flash_size'] = roundUp(cache.flash_size * factor, 4 * KIB);
  }
  if (disk.kind.startsWith('host-') && (factor < 1 || !cache.enabled)) {
    const zoneBytes = Math.min(disk.band_size, ZONE_BYTES);
    const zones = cache.enabled
      ? Math.max(2, Math.ceil(sizes['volume.size'] / zoneBytes))
      : Math.min(disk.bands, ZONES);
    const conventional = Math.round((zones * disk.conventional_bands) / disk.bands);
    if (cache.enabled || zones < disk.bands || zoneBytes < disk.band_size)
      Object.assign(sizes, {
        'disk.band_size': zoneBytes,
        'disk.bands': zones,
        'disk.conventional_bands': clamp(conventional, Math.min(1, disk.conventional_bands), zones - 1),
        'disk.zone_capacity': roundUp(
          (disk.zone_capacity * zoneBytes) / disk.band_size,
          Math.min(zoneBytes, 64 * KIB),
        ),
        'volume.size': sizes['volume.size'] ?? zones * zoneBytes,
      });
  }
  return Object.fromEntries(Object.entries(sizes).map(([path, value]) => [path, String(value)]));
}

function ratio(part: number, whole: number): string {
  return part === 0 ? 'none' : `1 to ${formatCount(Number((whole / part).toPrecision(3)))}`;
}

/** What to compare between a machine and its small copy. */
export function proportionsOf({ cache, disk, volume }: Scenario): Record<string, string> {
  const [hasZones, share] = [disk.kind.startsWith('host-'), disk.zone_capacity / disk.band_size];
  return {
    ...(cache.enabled && {
      Cache: formatBytes(cache.size),
      Buckets: `${formatCount(Math.floor(cache.size / cache.bucket_size))} of ${formatBytes(cache.bucket_size)}`,
    }),
    [disk.count > 1 ? 'Each disk' : 'Disk']: formatBytes(volume.size),
    ...(cache.enabled && { 'Cache to disk': ratio(cache.size, disk.count * volume.size) }),
    ...(hasZones && {
      Zones: `${formatCount(disk.bands)} of ${formatBytes(disk.band_size)}`,
      'Conventional to all': ratio(disk.conventional_bands, disk.bands),
    }),
    ...(hasZones && share > 0 && { 'Usable part of a zone': `${Math.round(100 * share)}%` }),
  };
}
