// Where a request's time went.

import type { Detail, Wait } from '../../core/base/details.ts';

export interface TimePart {
  label: string;
  us: number;
}

/** The words for each kind of wait, and its rank. Where two overlap, the one with the lower rank explains the time. */
const WAITS: Record<Wait, [words: string, rank: number]> = {
  cleaning: ['cleaning a band', 0],
  flush: ['emptying the write cache', 1],
  'read-ahead': ['finishing the read-ahead', 1],
  seek: ['seeking', 2],
  rotation: ['turning to the sector', 2],
  transfer: ['passing the data', 2],
  latency: ['finding the place', 2],
  firmware: ['firmware', 2],
  memory: ['copying to or from its memory', 3],
  command: ['taking the command', 3],
  'cache-room': ['waiting for room in the write cache', 4],
  'drive-queue': ['waiting in the queue', 4],
  queue: ['busy with earlier work', 5],
};

/** Each instant goes to one of the accesses that were active in it, the disk's before the SSD's, so the parts add up. */
export function timesOf(
  details: Detail[],
  startUs: number,
  endUs: number,
  otherwise: string = 'Waiting for a bucket',
): TimePart[] {
  const spans = details
    .filter((detail) => detail.type === 'access')
    .flatMap(({ disk, startUs: first, waits }) =>
      waits.map(([wait, to], i) => ({
        label: `${disk === undefined ? 'SSD' : 'Disk'}: ${WAITS[wait][0]}`,
        rank: (disk === undefined ? 10 : 0) + WAITS[wait][1],
        from: Math.max(startUs, i > 0 ? waits[i - 1][1] : first),
        to: Math.min(endUs, to),
      })),
    )
    .filter(({ from, to }) => to > from)
    .sort((a, b) => a.from - b.from);
  const edges = [...new Set([startUs, endUs, ...spans.flatMap(({ from, to }) => [from, to])])].sort(
    (a, b) => a - b,
  );
  const times = new Map<string, number>();
  let [active, next] = [[] as typeof spans, 0];
  edges.slice(1).forEach((to, i) => {
    for (; next < spans.length && spans[next].from <= edges[i]; next++) active.push(spans[next]);
    active = active.filter((span) => span.to >= to);
    const label = active.reduce((best, span) => (span.rank < best.rank ? span : best), {
      label: otherwise,
      rank: Infinity,
    }).label;
    times.set(label, (times.get(label) ?? 0) + to - edges[i]);
  });
  return [...times].map(([label, us]) => ({ label, us })).filter(({ us }) => us > 0.01);
}
