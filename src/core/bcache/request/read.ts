// A read always searches the tree, even if it bypasses. Cached pieces come from the cache, and holes
// from the backing device. Bypass only means that the first hole is not filled.

import { slicePayload } from '../../media/payload.ts';
import type { Request } from '../../media/volume.ts';
import { FRESH_PRIO } from '../../policy/replacement.ts';
import { bucketOfTag } from '../btree/node.ts';
import type { CacheSet } from '../cache-set.ts';
import type { Backing } from './backing.ts';
import { MAX_FILL_SECTORS } from './fills.ts';

export function serveRead(request: Request, bypass: boolean, set: CacheSet, backing: Backing): void {
  const { btree, cacheData, fills } = set;
  const { io, buckets, counters } = set.context;
  const start = backing.positionOf(request.sector);
  const end = start + request.sectors;
  let position = start;
  let holeStart = -1;
  let holeEnd = -1;
  let holeDoneUs = 0;

  const readHole = (to: number): void => {
    const doneUs = backing.device.read(io.timeUs, backing.sectorOf(position), to - position, request.data);
    request.endUs = Math.max(request.endUs, doneUs);
    if (holeStart < 0)
      [holeStart, holeEnd, holeDoneUs] = [position, Math.min(to, position + MAX_FILL_SECTORS), doneUs];
  };
  btree.visit(start, end, (from, to, shift, tag) => {
    if (!btree.nodes.isLive(tag)) return;
    if (from > position) readHole(from);
    request.endUs = Math.max(request.endUs, cacheData.read(from + shift, to - from, request.data));
    buckets.state.prio[bucketOfTag(tag)] = FRESH_PRIO;
    position = to;
  });
  if (position < end) readHole(end);

  const isHit = holeStart < 0;
  request.route = isHit ? 'hit' : bypass ? 'bypass' : 'miss';
  if (bypass) counters[isHit ? 'cache_bypass_hits' : 'cache_bypass_misses']++;
  else counters[isHit ? 'cache_hits' : 'cache_misses']++;
  if (!isHit && !bypass) {
    fills.expect(
      holeStart,
      holeEnd,
      slicePayload(request.data, holeStart - start, holeEnd - holeStart),
      holeDoneUs,
    );
  }
}
