// What admit and onAccess are told about a request. It notes what the cache holds of it before anything is done.

import type { Access } from '../../base/policy-api.d.ts';
import type { AdmissionRequest, Facts } from '../../base/policy-interface.ts';
import type { Request } from '../../media/volume.ts';
import type { CacheSet } from '../cache-set.ts';
import { BLOCK_SECTORS, type DiskMap } from './disk-map.ts';
import { RangeFacts, visitCached, type Piece } from './facts.ts';

export class RequestFacts extends RangeFacts implements AdmissionRequest, Facts<Access> {
  bypassReason: AdmissionRequest['bypassReason'] = null;
  readonly cached: Piece[] = [];
  cachedBlocks = 0;
  dirtyBlocks = 0;

  constructor(
    set: CacheSet,
    map: DiskMap,
    readonly request: Request,
  ) {
    const start = map.backing.positionOf(request.sector);
    super(set, map, start, start + request.sectors);
    visitCached(set, start, this.end, (piece) => {
      const blocks = (piece.end - piece.start) / BLOCK_SECTORS;
      this.cached.push(piece);
      this.cachedBlocks += blocks;
      if (piece.isDirty) this.dirtyBlocks += blocks;
    });
  }

  get isHit(): boolean {
    return !this.isWrite && this.cachedBlocks * BLOCK_SECTORS === this.request.sectors;
  }

  get isWrite(): boolean {
    return this.request.operation !== 'read';
  }

  get task(): number {
    return this.request.task;
  }

  get isSync(): boolean {
    return this.request.sync;
  }

  get isMetadata(): boolean {
    return this.request.metadata === true;
  }

  get route(): Access['route'] {
    const { route } = this.request;
    return route === null || route === 'direct' ? 'bypass' : route;
  }
}
