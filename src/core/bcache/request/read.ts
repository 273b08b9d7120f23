// A read always searches the tree, even if it bypasses. Cached pieces come from the cache, and holes
// from whatever lies behind it.

import { later, type Completion } from '../../media/completion.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { Request } from '../../media/volume.ts';
import { FRESH_PRIO } from '../../policy/replacement.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../btree/node.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { CacheSet } from '../cache-set.ts';
import { KeyKind } from '../format/bkey.ts';

/** Appends the positions [start, end) to the request's data, and returns when they are there. */
export type HoleReader = (start: number, end: number) => Completion;

export interface Hole {
  start: number;
  end: number;
  done: Completion;
}

/** Reads from position `start`. Returns the first hole, or null for a hit. */
export function serveRead(
  request: Request,
  start: number,
  set: CacheSet,
  readBehind: HoleReader,
): Hole | null {
  const { btree, cacheData } = set;
  const end = start + request.sectors;
  let position = start;
  let firstHole: Hole | null = null;
  let hasFailed = false as boolean;
  let touchedDirty = false as boolean;

  const readHole = (to: number): void => {
    const done = readBehind(position, to);
    request.endUs = later(request.endUs, done);
    firstHole ??= { start: position, end: to, done };
  };
  btree.visit(start, end, (from, to, shift, tag) => {
    if (!btree.nodes.isLive(tag)) return;
    if (from > position) readHole(from);
    const doneUs = cacheData.read(from + shift, to - from, request.data);
    hasFailed ||= doneUs === IO_FAILED;
    const isDirty = kindOfTag(tag) === KeyKind.Dirty;
    touchedDirty ||= isDirty;
    const piece = { start: from, end: to, bucket: bucketOfTag(tag), gen: genOfTag(tag), doneUs };
    request.endUs = later(request.endUs, isDirty || hasFailed ? doneUs : set.races.watch(piece));
    set.state.buckets.prio[bucketOfTag(tag)] = FRESH_PRIO;
    set.state.buckets.hits[bucketOfTag(tag)]++;
    position = to;
  });
  if (position < end) readHole(end);
  if (!hasFailed) return firstHole;

  if (touchedDirty)
    throw new Refusal(
      Sense.UnrecoveredRead,
      'the cache could not be read, and it has the only copy of some of this data',
    );
  request.data.length = 0;
  request.endUs = later(request.endUs, readBehind(start, end));
  return firstHole;
}
