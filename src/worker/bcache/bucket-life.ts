// The life of one of the cache's buckets: each generation, and what it was used for.

import { plural } from '../../core/base/units.ts';
import { bcacheOf } from '../../core/bcache/stack.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { checkBelow, lifeOf } from '../questions/lives.ts';
import type { Search } from '../questions/question.ts';
import { BucketUse, useOfBucket } from './buckets.ts';

const USES: Record<BucketUse, string | null> = {
  [BucketUse.Empty]: 'No live key points here any more.',
  [BucketUse.Clean]: 'It holds only clean data, so it can be taken.',
  [BucketUse.Dirty]: 'It holds dirty data, so it cannot be taken.',
  [BucketUse.Incoming]: null,
  [BucketUse.Free]: 'Its new generation is on disk, and it joins a free list.',
  [BucketUse.Journal]: 'It is given a table: priorities or uuids.',
  [BucketUse.Btree]: 'It is given a btree node.',
  [BucketUse.Unknown]: null,
  [BucketUse.Open]: 'It is opened for new data.',
};

export function bucketLife(timeline: Timeline<unknown>, bucket: number): Search {
  checkBelow('bucket', bucket, bcacheOf(timeline.simulation).set.context.layout.buckets);
  return lifeOf(timeline, { title: `The life of bucket ${bucket}`, summary: [] }, (simulation, tell) => {
    let [use, hits] = [useOfBucket(bcacheOf(simulation).set, bucket), 0];
    return {
      hear(event) {
        if (event.type !== 'bucket-invalidated' || event.bucket !== bucket) return;
        if (hits > 0) tell({ text: `In generation ${event.fromGen} it served ${plural(hits, 'read')}.` });
        tell({ event, heading: `Generation ${event.toGen}` });
      },
      look() {
        const set = bcacheOf(simulation).set;
        hits = set.state.buckets.hits[bucket];
        if (!set.isRunning || use === useOfBucket(set, bucket)) return;
        const text = USES[(use = useOfBucket(set, bucket))];
        if (text) tell({ text, about: { kind: 'bucket', bucket } });
      },
    };
  });
}
