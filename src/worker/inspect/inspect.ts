import type { Stack } from '../../core/simulation/stack.ts';
import { inspectBand } from './inspect-band.ts';
import { inspectBucket } from './inspect-bucket.ts';
import { inspectKey } from './inspect-key.ts';
import { inspectNode } from './inspect-node.ts';
import type { Inspection, Selection } from './inspection.ts';
import { KeyLens } from './keys.ts';

/** Null if this run has no such thing. */
export function inspect(stack: Stack, selection: Selection): Inspection | null {
  const lens = stack.bcache && new KeyLens(stack, stack.bcache.set);
  switch (selection.kind) {
    case 'band':
      return selection.band < stack.disk.platter.geometry.bands
        ? inspectBand(stack, lens, selection.band)
        : null;
    case 'bucket':
      return lens && selection.bucket < lens.set.context.layout.buckets
        ? inspectBucket(lens, selection.bucket)
        : null;
    case 'key':
      return lens && inspectKey(lens, selection.key);
    case 'node':
      return lens && inspectNode(lens, lens.set.btree.pathTo(selection.end - 1, selection.level).node);
    case 'sector': {
      // The key that caches it, or else its band.
      const position = stack.positionOf(selection.sector);
      const key = lens?.keysIn(position, lens.set.btree.leafAt(position).key.end).at(0);
      if (lens && key && key.end - key.sectors === position && lens.isLive(key)) return inspectKey(lens, key);
      const { band } = stack.locate(position);
      return band === null ? null : inspectBand(stack, lens, band);
    }
  }
}
