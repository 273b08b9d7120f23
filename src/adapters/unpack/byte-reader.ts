// Reads a stream of chunks from front to back, in whatever portions a format needs. It holds one chunk at a time.

import { joinBytes } from '../../core/base/bytes.ts';
import { InputError } from '../../core/base/errors.ts';
import { KIB } from '../../core/base/units.ts';
import type { ByteSource } from '../../core/media/byte-source.ts';

/** Small enough that a chunk's rows die young, which keeps the heap small. */
export const CHUNK_BYTES = 64 * KIB;

export type Chunks = Iterable<Uint8Array>;
/** Long work in small steps. A step that gives a promise must be waited for. */
export type Steps<Result = void> = Generator<Promise<void> | void, Result, void>;

export function* chunksOf(source: ByteSource, from: number = 0): Generator<Uint8Array> {
  for (let at = from; at < source.sizeBytes; at += CHUNK_BYTES)
    yield source.read(at, Math.min(CHUNK_BYTES, source.sizeBytes - at));
}

/** `what` is, for example, "the xz data". */
export function endsEarly(what: string): InputError {
  return new InputError(`${what} ends early, so the file is incomplete`);
}

export function damaged(what: string, cause: string): InputError {
  return new InputError(`${what} is damaged (${cause})`);
}

export class ByteReader {
  private chunks: Iterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private at = 0;
  private chunkPosition = 0;
  /** A generator that has thrown says only that it is done, which must not pass for the stream's end. */
  private failure: Error | null = null;

  /** With the `source` that the chunks come from, what is skipped is not read. */
  constructor(
    chunks: Chunks,
    private readonly source?: ByteSource,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  get position(): number {
    return this.chunkPosition + this.at;
  }

  /** Adds the next chunk to what is left of this one. False at the end. */
  private refill(): boolean {
    if (this.failure) throw this.failure;
    try {
      const next = this.chunks.next();
      if (next.done) return false;
      const left = this.chunk.subarray(this.at);
      this.chunk = left.length > 0 ? joinBytes([left, next.value]) : next.value;
      [this.chunkPosition, this.at] = [this.position, 0];
      return true;
    } catch (error) {
      throw (this.failure = error as Error);
    }
  }

  /** The next bytes, without moving on: at least `least` of them, unless the stream ends first. */
  peek(least: number = 1): Uint8Array {
    while (this.chunk.length - this.at < least && this.refill());
    return this.chunk.subarray(this.at);
  }

  /** Moves past bytes that `peek` gave. */
  advance(length: number): void {
    this.at += length;
  }

  byte(what: string): number {
    if (this.at === this.chunk.length && this.peek().length === 0) throw endsEarly(what);
    return this.chunk[this.at++];
  }

  read(length: number, what: string): Uint8Array {
    const bytes = this.peek(length).subarray(0, length);
    if (bytes.length < length) throw endsEarly(what);
    this.advance(length);
    return bytes;
  }

  /** So many bytes as a stream of their own. Giving that up leaves this one open. */
  *take(length: number, what: string): Generator<Uint8Array> {
    for (const end = this.position + length; this.position < end;)
      yield this.read(Math.min(this.peek().length || 1, end - this.position), what);
  }

  *rest(): Generator<Uint8Array> {
    for (let bytes; (bytes = this.peek()).length > 0; yield bytes) this.advance(bytes.length);
  }

  *skipTo(position: number, what: string): Generator<void> {
    if (this.source && position > this.chunkPosition + this.chunk.length) {
      if (position > this.source.sizeBytes) throw endsEarly(what);
      this.chunks = chunksOf(this.source, position);
      [this.chunk, this.chunkPosition, this.at] = [new Uint8Array(0), position, 0];
    }
    for (const skipped = this.take(position - this.position, what); !skipped.next().done;) yield;
  }

  /** Passes over the zeros that come next, in this chunk only. False if there are none. */
  skipZeros(): boolean {
    const bytes = this.peek();
    let zeros = 0;
    while (zeros < bytes.length && bytes[zeros] === 0) zeros++;
    this.advance(zeros);
    return zeros > 0;
  }

  /** Lets the decoders behind it give their memory back. */
  close(): void {
    this.chunks.return?.();
  }
}
