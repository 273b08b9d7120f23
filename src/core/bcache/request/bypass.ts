// The first decision about every request: does it go past the cache? The first rule that matches decides.

import type { BypassReason } from '../../base/events.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { Request } from '../../media/volume.ts';
import type { SetContext } from '../context.ts';
import { DATA_OFFSET_SECTORS } from '../format/layout.ts';
import { congestionLimit, type Congestion } from './congestion.ts';
import { trackRun, type SequentialState } from './sequential.ts';

const FULL_PERCENT = 95;

export function bypassReason(
  request: Request,
  set: SetContext,
  sequential: SequentialState,
  congestion: Congestion,
): BypassReason | null {
  const { settings, layout, buckets, world } = set;
  const { operation, sectors } = request;
  const sector = request.sector + DATA_OFFSET_SECTORS;
  if (buckets.inUsePercent > FULL_PERCENT) return 'cache-full';
  if (operation === 'discard') return 'discard';
  if (settings.cache_mode === 'none' || (settings.cache_mode === 'writearound' && operation === 'write'))
    return 'mode';
  if (sector % layout.blockSectors !== 0 || sectors % layout.blockSectors !== 0) return 'unaligned';

  const limit = congestionLimit(congestion, settings, world.clock.nowUs, world.random);
  if (limit === 0 && settings.sequential_cutoff === 0) return null;
  const run = trackRun(sequential, sector, sectors, world.clock.nowUs);
  if (settings.sequential_cutoff > 0 && run >= Math.floor(settings.sequential_cutoff / SECTOR_BYTES))
    return 'sequential';
  return limit > 0 && run >= limit ? 'congested' : null;
}
