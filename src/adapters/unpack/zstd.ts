// Zstandard, by its reference decoder, which the package zstddec holds as WebAssembly. The package's own loop
// overlooks the decoder's errors and never ends on a damaged file, so the decoder is called directly.
//
// A file is a row of frames. A frame's window is how far back its data may refer, and so the memory that it needs.

import { ZSTDDecoder } from 'zstddec/stream';
import { viewOf } from '../../core/base/bytes.ts';
import { InputError } from '../../core/base/errors.ts';
import { GIB, MIB } from '../../core/base/units.ts';
import { CHUNK_BYTES, damaged, endsEarly, type ByteReader } from './byte-reader.ts';

const WHAT = 'the zstd data';
const MOST_WINDOW_BYTES = GIB;
/** How a frame's header spells that size. */
const MOST_WINDOW_CODE = 20 << 3;
const WINDOW_CODE_AT = 5;
const DEFAULT_MOST_WINDOW_BYTES = 128 * MIB + 1;
const SEARCHED_WORDS = 16384;
/** pzstd puts a frame with this start before each frame of data. */
const PZSTD_MAGIC = 0x184d2a50;

interface Library {
  memory: WebAssembly.Memory;
  malloc(length: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** 0 at the end of a frame, and below 0 for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const WINDOW_TOO_LARGE =
  'its zstd window is larger than the limit of 1 GiB; unpack it first with zstd -d --long=31';
const WRONG_CHECKSUM = -22;
const REFUSALS: Record<number, string> = {
  [-16]: WINDOW_TOO_LARGE,
  [-32]: 'it was packed with a zstd dictionary; unpack it first with zstd -d -D DICTIONARY',
  [-64]: 'there is not enough memory for its zstd window; unpack it first with zstd -d --long=31',
};

/** This build lacks the call that allows windows over 128 MiB, so the limit is found in the context by its value. */
function allowLongWindows({ memory }: Library, context: number): void {
  const words = new Uint32Array(memory.buffer, context, SEARCHED_WORDS);
  const at = words.indexOf(DEFAULT_MOST_WINDOW_BYTES);
  if (at >= 0) words[at] = MOST_WINDOW_BYTES;
}

/** `zstd --long=31` in a pipe asks for 2 GiB, however short the data is. Less will do until that much has come out. */
function asksTooMuch(header: Uint8Array): boolean {
  const hasWindowCode = header[0] === 0x28 && (header[4] & 0x20) === 0;
  return hasWindowCode && header[WINDOW_CODE_AT] > MOST_WINDOW_CODE;
}

/** `scratch` has room for the places of the two buffers (address, size, bytes used), and for the buffers. */
function* decodeFrame(library: Library, scratch: number, input: ByteReader): Generator<Uint8Array> {
  const [inputAt, outputAt] = [scratch + 24, scratch + 24 + CHUNK_BYTES];
  // The memory's buffer is replaced whenever it grows.
  const places = (): Uint32Array => new Uint32Array(library.memory.buffer, scratch, 6);
  const memory = (): Uint8Array => new Uint8Array(library.memory.buffer);
  const [header, start] = [input.peek(8), input.position];
  const isNarrowed = asksTooMuch(header);
  const context = library.ZSTD_createDCtx();
  if (context === 0) throw new InputError(REFUSALS[-64]);
  try {
    allowLongWindows(library, context);
    for (let status = 1, frameBytes = 0; status !== 0;) {
      const packed = input.peek().subarray(0, CHUNK_BYTES);
      memory().set(packed, inputAt);
      if (isNarrowed && input.position === start) memory()[inputAt + WINDOW_CODE_AT] = MOST_WINDOW_CODE;
      places().set([inputAt, packed.length, 0, outputAt, CHUNK_BYTES, 0]);
      status = library.ZSTD_decompressStream(context, scratch + 12, scratch);
      const [, , used, , , length] = places();
      if (REFUSALS[status]) throw new InputError(REFUSALS[status]);
      if (status < 0)
        throw damaged(WHAT, status === WRONG_CHECKSUM ? 'a checksum is wrong' : 'a block makes no sense');
      if (status > 0 && packed.length + length === 0) throw endsEarly(WHAT);
      if ((frameBytes += length) > MOST_WINDOW_BYTES && isNarrowed) throw new InputError(WINDOW_TOO_LARGE);
      input.advance(used);
      yield memory().slice(outputAt, outputAt + length);
    }
  } finally {
    library.ZSTD_freeDCtx(context);
  }
  const promisesMore = viewOf(header).getUint32(0, true) === PZSTD_MAGIC && input.position - start === 12;
  if (promisesMore && input.peek().length === 0) throw endsEarly(WHAT);
}

/** `init` compiles the WebAssembly once, and gives whatever `_init` makes of it. */
function compiled(): Promise<WebAssembly.Module> {
  const loader = new ZSTDDecoder();
  loader._init = ({ module }) => module;
  return loader.init() as Promise<unknown> as Promise<WebAssembly.Module>;
}

/** Each decoder has a memory of its own, which goes when the decoder does. */
export async function zstdDecoder(): Promise<(input: ByteReader) => Generator<Uint8Array>> {
  const imports = { env: { emscripten_notify_memory_growth(): void {} } };
  const library = (await WebAssembly.instantiate(await compiled(), imports)).exports as unknown as Library;
  const scratch = library.malloc(24 + 2 * CHUNK_BYTES);
  return (input) => decodeFrame(library, scratch, input);
}
