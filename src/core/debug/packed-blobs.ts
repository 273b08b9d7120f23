// The blobs of a store's snapshot. Most are one write of the journal or the btree: a few keys, padded with zeros,
// and soon replaced. Copied into one buffer without the padding they take less room than shared, and the
// garbage collector has far fewer objects to visit in the middle of a seek.

import { joinBytes } from '../base/bytes.ts';
import { KIB } from '../base/units.ts';

/** Blobs that are longer than this, or have more content, stay shared between snapshots. */
const LONGEST_COPIED = 4 * KIB;
const MOST_CONTENT = KIB;

export interface PackedBlobs {
  /** For each blob: its length, and how much of it is in `contents`. Both are 0 for a shared one. */
  lengths: Uint16Array;
  contents: Uint8Array;
  shared: Uint8Array[];
}

function contentLength(blob: Uint8Array): number {
  let length = blob.length;
  while (length > 0 && blob[length - 1] === 0) length--;
  return length;
}

export function packBlobs(blobs: Uint8Array[]): PackedBlobs {
  const [lengths, copied, shared] = [
    new Uint16Array(2 * blobs.length),
    [] as Uint8Array[],
    [] as Uint8Array[],
  ];
  blobs.forEach((blob, i) => {
    const content = blob.length > 0 && blob.length <= LONGEST_COPIED ? contentLength(blob) : Infinity;
    if (content > MOST_CONTENT) return void shared.push(blob);
    [lengths[2 * i], lengths[2 * i + 1]] = [blob.length, content];
    copied.push(blob.subarray(0, content));
  });
  return { lengths, contents: joinBytes(copied), shared };
}

export function unpackBlobs({ lengths, contents, shared }: PackedBlobs): Uint8Array[] {
  const room = new Uint8Array(lengths.reduce((sum, length, i) => (i % 2 === 0 ? sum + length : sum), 0));
  const blobs: Uint8Array[] = [];
  for (let i = 0, from = 0, to = 0, nextShared = 0; i < lengths.length; i += 2) {
    if (lengths[i] === 0) blobs.push(shared[nextShared++]);
    else {
      room.set(contents.subarray(from, (from += lengths[i + 1])), to);
      blobs.push(room.subarray(to, (to += lengths[i])));
    }
  }
  return blobs;
}
