// Where a member's bytes are, and how to get at them again after the archive has been listed.
//
// A member of a zip or of a plain tar is read in place. One of a compressed tar can be reached only by unpacking all
// that comes before it. If several of those are wanted side by side, they are copied out in one pass, to
// temporary storage: room that the host has outside its memory.

import { joinBytes } from '../../core/base/bytes.ts';
import { MIB } from '../../core/base/units.ts';
import type { ByteSource } from '../../core/media/byte-source.ts';
import { ByteReader, chunksOf, type Chunks, type Steps } from './byte-reader.ts';

const PART_BYTES = MIB;
export const TAR_ARCHIVE = 'the tar archive';
export const A_LINK = 'it is a link to another file';

/** Puts bytes in temporary storage. */
export type Keep = (bytes: Uint8Array<ArrayBuffer>) => ByteSource;

export interface Content {
  /** From the start. It may be asked for again. */
  chunks(): Chunks;
  /** If it can be read in place. */
  source?: ByteSource;
  /** The stretches of streams that it lies in, from the outermost. */
  stretches: Stretch[];
}

interface Stretch {
  whole: Content;
  at: number;
  sizeBytes: number;
  copy?: ByteSource;
  /** A reader of the whole that has just reached the stretch. */
  waiting?: ByteReader;
}

export function inPlace(source: ByteSource): Content {
  return { chunks: () => chunksOf(source), source, stretches: [] };
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { sizeBytes: bytes.length, read: (at, length) => bytes.subarray(at, at + length) };
}

export function sliceOf(source: ByteSource, at: number, sizeBytes: number): ByteSource {
  return { sizeBytes, read: (offset, length) => source.read(at + offset, length) };
}

function* chunksOfStretch(stretch: Stretch): Generator<Uint8Array> {
  if (stretch.copy) return void (yield* chunksOf(stretch.copy));
  const reader = stretch.waiting ?? new ByteReader(stretch.whole.chunks());
  stretch.waiting = undefined;
  try {
    for (const steps = reader.skipTo(stretch.at, TAR_ARCHIVE); !steps.next().done;);
    yield* reader.take(stretch.sizeBytes, TAR_ARCHIVE);
  } finally {
    reader.close();
  }
}

export function partOf(whole: Content, at: number, sizeBytes: number): Content {
  if (whole.source) return inPlace(sliceOf(whole.source, at, sizeBytes));
  const stretch = { whole, at, sizeBytes };
  return { chunks: () => chunksOfStretch(stretch), stretches: [...whole.stretches, stretch] };
}

export function* copyOut(chunks: Chunks, keep: Keep): Steps<ByteSource> {
  const parts: ByteSource[] = [];
  let [held, heldBytes]: [Uint8Array[], number] = [[], 0];
  for (const chunk of chunks) {
    held.push(chunk);
    for (heldBytes += chunk.length; heldBytes >= PART_BYTES; heldBytes -= PART_BYTES) {
      const bytes = joinBytes(held);
      parts.push(keep(bytes.subarray(0, PART_BYTES)));
      held = [bytes.subarray(PART_BYTES)];
    }
    yield;
  }
  const sizeBytes = parts.length * PART_BYTES + heldBytes;
  parts.push(keep(joinBytes(held)));
  function read(offset: number, length: number): Uint8Array {
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < offset + length; at += pieces[pieces.length - 1].length) {
      const within = at % PART_BYTES;
      pieces.push(
        parts[Math.floor(at / PART_BYTES)].read(within, Math.min(PART_BYTES - within, offset + length - at)),
      );
    }
    return joinBytes(pieces);
  }
  return { sizeBytes, read };
}

/** Does all the unpacking that comes before the contents' first bytes, in steps. */
export function* reach(contents: Content[], keep: Keep): Steps {
  for (let depth = 0; contents.some(({ stretches }) => depth < stretches.length); depth++) {
    const wanted = new Map<Content, Set<Stretch>>();
    for (const { stretches } of contents) {
      const stretch = stretches.at(depth);
      if (stretch && !stretches.slice(depth).some(({ copy }) => copy))
        wanted.set(stretch.whole, (wanted.get(stretch.whole) ?? new Set<Stretch>()).add(stretch));
    }
    for (const [whole, stretches] of wanted) {
      const reader = new ByteReader(whole.chunks());
      const inOrder = [...stretches].sort((a, b) => a.at - b.at);
      try {
        for (const stretch of inOrder) {
          yield* reader.skipTo(stretch.at, TAR_ARCHIVE);
          if (stretches.size === 1) stretch.waiting = reader;
          else stretch.copy = yield* copyOut(reader.take(stretch.sizeBytes, TAR_ARCHIVE), keep);
        }
      } finally {
        if (inOrder[0].waiting !== reader) reader.close();
      }
    }
  }
}

/** Gives back the decoders' memory, if the content was reached and then not read. */
export function leave({ stretches }: Content): void {
  for (const stretch of stretches) {
    stretch.waiting?.close();
    stretch.waiting = undefined;
  }
}
