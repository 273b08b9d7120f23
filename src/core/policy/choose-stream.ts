// Asks a placement for a block's stream, for whatever keeps its data in bands.

import type { BlockFacts, Placement, PolicyPart } from '../base/policy-interface.ts';
import type { DiskWorld } from '../base/world.ts';
import { groundsOf, OWN_POLICY } from './reasons.ts';

const BLOCK_SECTORS = 8;
const SHOWN = ['number', 'age', 'fromStream', 'overwrittenStream', 'bandLifetime', 'now'] as const;

/** `name` is that of the built-in placement. */
export function chooseStream(
  world: Pick<DiskWorld, 'policy' | 'detailListener'>,
  placement: Placement,
  name: string,
  block: BlockFacts,
  part: PolicyPart,
): number {
  const listener = world.detailListener;
  if (!listener) return placement.streamOf(block, part);
  const grounds = groundsOf(listener, block, SHOWN);
  const stream = placement.streamOf(block, part);
  listener.note({ type: 'placed', block: block.number, stream, byCleaner: block.fromStream >= 0 });
  if (grounds)
    listener.note({
      type: 'decided',
      hook: 'place',
      policy: world.policy.placement ? OWN_POLICY : name,
      answer: `stream ${stream}`,
      ranges: [{ sector: block.number * BLOCK_SECTORS, sectors: block.blocks * BLOCK_SECTORS }],
      grounds,
    });
  return stream;
}
