// What the trips of bcache's reads and writes share.

import { formatCount } from '../../core/base/units.ts';
import type { BypassReason } from '../../core/bcache/events.ts';
import type { BcacheStack } from '../../core/bcache/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { DriveAddress, DriveLeg } from '../follow/drive-leg.ts';
import type { Tale, Telling } from '../follow/guide.ts';
import type { Stop } from '../follow/trip.ts';
import type { BCACHE_LOCATOR } from './locator.ts';

const BYPASSES: Record<BypassReason | 'uncached', [cause: string, clause: string]> = {
  uncached: ['no cache', 'No cache is attached to this disk'],
  detaching: ['detaching', 'The disk is being detached from its cache'],
  'cache-full': ['cache full', 'Nearly all of the SSD’s buckets are in use'],
  discard: ['a discard', 'A discard has no data to keep'],
  mode: ['cache mode', 'The cache mode keeps such requests out'],
  'read-ahead': ['read-ahead', 'The host is only reading ahead'],
  unaligned: ['unaligned', 'The request does not fit the cache’s blocks'],
  sequential: ['sequential', 'The request continues a long sequential run, which a disk does well'],
  policy: ['your policy', 'Your policy keeps this request out of the cache'],
  congested: ['SSD congested', 'The SSD is answering slowly'],
};

export interface Parts {
  stack: BcacheStack;
  tale: Tale;
  /** A flash-only volume has none. */
  hasDisk: boolean;
  leg: DriveLeg;
  address: DriveAddress;
  find: () => ReturnType<typeof BCACHE_LOCATOR.find>;
}

export type Told = Pick<Telling, 'tell' | 'goOn'>;

export function tellNoDisk(tale: Tale): void {
  tale.add({
    way: ['host', 'decision'],
    cargo: tale.request.operation === 'read' ? 'question' : 'dirty',
    text: 'This volume is flash-only: it has no disk behind it, so nothing can bypass the SSD.',
    marks: { decision: { note: 'no: no disk' } },
  });
}

export const inBucket = (bucket: number, gen: number): string => `no. ${formatCount(bucket)}, gen. ${gen}`;
export const bucketLink = (bucket: number): Stop['about'] => ({ kind: 'bucket', bucket });

export function bypassOf({ request }: Tale, events: SimEvent[]): [cause: string, clause: string] {
  return BYPASSES[
    request.route === 'direct'
      ? 'uncached'
      : (events.find((event) => event.type === 'bypass')?.reason ?? 'mode')
  ];
}
