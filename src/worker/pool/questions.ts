// The debugger's questions about a pool: where a sector's copies are, and the life of a member's bucket.

import type { Timeline } from '../../core/debug/timeline.ts';
import { allocOf } from '../../core/pool/alloc/buckets.ts';
import { positionOf } from '../../core/pool/format/keys.ts';
import { memberName } from '../../core/pool/settings.ts';
import { poolStackOf, type PoolStack } from '../../core/pool/stack.ts';
import { checkBelow, lifeOf } from '../questions/lives.ts';
import type { Search } from '../questions/question.ts';
import type { SectorLocator, SystemQuestions } from '../system/questions.ts';
import { BUCKET_TYPES, describeCopies } from './inspect.ts';

/** A place is the sector's copies, in words. */
const LOCATOR: SectorLocator<PoolStack, string> = {
  nowhere: '',
  find: ({ pool }, volume, sector) => describeCopies(pool, pool.trees.extents.at(positionOf(volume, sector))),
  describe: (copies) => (copies ? [copies] : []),
  causeOf: (before, now) => (now === before ? null : 'Its copies changed'),
  linkOf: () => null,
};

function poolBucketLife(timeline: Timeline<unknown>, index: number, bucket: number): Search {
  const about = { kind: 'band', disk: index, band: bucket } as const;
  checkBelow(
    'bucket',
    bucket,
    poolStackOf(timeline.simulation).state.pool.members.at(index)?.superblock.buckets ?? 0,
  );
  return lifeOf(
    timeline,
    { title: `The life of bucket ${bucket} of ${memberName(index)}`, summary: [] },
    (simulation, tell) => {
      let before = { type: 'free', gen: 0 };
      return {
        hear(event) {
          if (
            'band' in event &&
            event.band === bucket &&
            event.disk === index &&
            event.type !== 'zone-changed'
          )
            tell({ event });
        },
        look() {
          const { pool } = poolStackOf(simulation);
          if (pool.state.status !== 'running') return;
          const { type, gen } = allocOf(pool, index, bucket);
          if (type !== before.type || gen !== before.gen)
            tell({
              text: BUCKET_TYPES[type],
              about,
              ...(gen !== before.gen && { heading: `Generation ${gen}` }),
            });
          before = { type, gen };
        },
      };
    },
  );
}

export const POOL_QUESTIONS: SystemQuestions<PoolStack> = {
  sectors: LOCATOR,
  loadGuide: async () => (await import('./guide.ts')).poolGuide,
  loadMeters: async () => (await import('./decision-costs.ts')).POOL_METERS,
  bandLife: poolBucketLife,
  victimName: ({ id, disk }) => `bucket ${id} of ${memberName(disk)}`,
};
