// bcache's steps in the journey of a request: whether it bypasses the cache, and the way of its key.

import type { Detail } from '../../core/base/details.ts';
import { formatCount, formatSectors } from '../../core/base/units.ts';
import type { Happening } from '../questions/question.ts';
import type { FollowUp, RequestSteps } from '../system/questions.ts';

function happeningsOf(detail: Detail): Happening[] {
  if (detail.type !== 'indexed') return [];
  const { sectors, bucket, gen, journalSeq, leaf } = detail;
  const key = bucket >= 0 ? 'Its key' : 'A key that hides any older copy';
  return [
    ...(bucket >= 0
      ? [
          {
            text: `Its ${formatSectors(sectors)} are appended to bucket ${bucket}, in generation ${gen}.`,
            about: { kind: 'bucket', bucket } as const,
          },
        ]
      : []),
    ...(journalSeq > 0
      ? [{ text: `${key} joins journal entry ${formatCount(journalSeq)}, in memory.` }]
      : []),
    {
      text: `The key goes into the btree’s leaf in bucket ${leaf}.`,
      about: { kind: 'bucket', bucket: leaf },
    },
  ];
}

/** Until the key is safe: its journal entry and its leaf have been written, or a power cut has lost them. */
function followUp(details: Detail[]): FollowUp {
  const key = details.find((detail) => detail.type === 'indexed');
  let [seq, leaf] = key?.journalSeq ? [key.journalSeq, key.leaf] : [Infinity, -1];
  return {
    hear(event) {
      const isCut = event.type === 'power-cut';
      const isEntry = event.type === 'journal-written' && event.seq >= seq;
      const isLeaf =
        (event.type === 'node-written' && event.bucket === leaf) ||
        (event.type === 'nodes-replaced' && event.from.includes(leaf));
      if (isEntry || isCut) seq = Infinity;
      if (isLeaf || isCut) leaf = -1;
      return isEntry || isLeaf;
    },
    isFinished: () => seq === Infinity && leaf < 0,
  };
}

export const BCACHE_REQUEST_STEPS: RequestSteps = {
  opening: (events) =>
    events.some(({ type }) => type === 'bypass') ? [] : [{ text: 'Nothing makes it bypass the cache.' }],
  happeningsOf,
  followUp,
};
