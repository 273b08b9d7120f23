// The decisions about a request to a cached device: does it go past the cache, and may a write stay in it?
// In each, the first rule that matches decides.

import type { Route } from '../../base/events.ts';
import type { Admission } from '../../base/policy-api.d.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { Request } from '../../media/volume.ts';
import { FULL_PERCENT } from '../alloc/buckets.ts';
import type { CacheSet } from '../cache-set.ts';
import type { BypassReason } from '../events.ts';
import { congestionLimit } from '../request/congestion.ts';
import { runsOfTask, trackRun } from '../request/sequential.ts';
import { Stripes } from '../writeback/stripes.ts';
import { Writeback } from '../writeback/writeback.ts';
import { Backing } from './backing.ts';
import type { CachedDeviceState } from './device-state.ts';

/** What the decisions look at. */
interface RoutedDevice {
  readonly state: CachedDeviceState;
  readonly backing: Backing;
  readonly writeback: Writeback;
  readonly stripes: Stripes;
}

export function bypassReason(request: Request, device: RoutedDevice, set: CacheSet): BypassReason | null {
  const { layout, buckets, world } = set.context;
  const { settings, streams, status, superblock } = device.state;
  const { operation, sectors } = request;
  const sector = request.sector + superblock.dataOffset;
  if (status === 'detaching') return 'detaching';
  if (buckets.inUsePercent > FULL_PERCENT) return 'cache-full';
  if (operation === 'discard') return 'discard';
  if (settings.cache_mode === 'none' || (settings.cache_mode === 'writearound' && operation === 'write'))
    return 'mode';
  if (request.readAhead && !request.metadata && settings.readahead_cache_policy === 'meta-only')
    return 'read-ahead';
  if (sector % layout.blockSectors !== 0 || sectors % layout.blockSectors !== 0) return 'unaligned';

  const limit = congestionLimit(
    set.state.cacheData.congestion,
    set.context.settings,
    world.clock.nowUs,
    world.random,
  );
  if (limit === 0 && settings.sequential_cutoff === 0) return null;
  const run = trackRun(
    streams,
    runsOfTask(set.state.tasks, request.task),
    sector,
    sectors,
    world.clock.nowUs,
  );
  if (settings.sequential_cutoff > 0 && run >= Math.floor(settings.sequential_cutoff / SECTOR_BYTES))
    return 'sequential';
  return limit > 0 && run >= limit ? 'congested' : null;
}

export function writeRoute(
  request: Request,
  admission: Admission,
  device: RoutedDevice,
  { context }: CacheSet,
): Route {
  const { settings, status } = device.state;
  const isBypass = admission === 'bypass';
  const otherwise = isBypass ? 'bypass' : 'writethrough';
  if (request.operation === 'discard') return otherwise;
  // Writeback in flight could land on top of this write, so this one must stay in the cache.
  const start = device.backing.positionOf(request.sector);
  if (device.writeback.isWriting(start, start + request.sectors)) return 'writeback';
  if (admission === 'writeback' || admission === 'writethrough') return admission;

  const inUse = context.buckets.inUsePercent;
  if (
    settings.cache_mode !== 'writeback' ||
    status === 'detaching' ||
    inUse > context.settings.cutoff_writeback_sync
  )
    return otherwise;
  if (settings.partial_stripes_expensive && device.stripes.touchesDirty(start, start + request.sectors))
    return 'writeback';
  const isUrgent = request.sync || request.metadata === true;
  return !isBypass && (isUrgent || inUse <= context.settings.cutoff_writeback) ? 'writeback' : otherwise;
}
