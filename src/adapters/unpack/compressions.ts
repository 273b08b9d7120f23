// The kinds of compression that are undone. Each is known by a file's first bytes, and its library is loaded when it is needed.

import { compressionOf } from '../../core/base/compression.ts';
import { ByteReader, damaged, endsEarly, type Chunks, type Steps } from './byte-reader.ts';
import { decodeDeflate, decodeGzip } from './gzip.ts';
import type { Meter } from './limits.ts';

/** Decodes one stream, and leaves the input just after it. */
type Decoder = (input: ByteReader) => Chunks;
export type Unpack = (packed: Chunks) => Chunks;

const SIGNATURE_BYTES = 5;

const LOADERS = {
  gzip: () => Promise.resolve(decodeGzip),
  deflate: () => Promise.resolve(decodeDeflate),
  bzip2: async () => (await import('./bzip2.ts')).decodeBzip2,
  xz: async () => (await import('./xz.ts')).xzDecoder(),
  zstd: async () => (await import('./zstd.ts')).zstdDecoder(),
} satisfies Record<string, () => Promise<Decoder>>;
export type Compression = keyof typeof LOADERS;

/** Fetches the libraries without starting them, so that a page needs no server later. */
export async function fetchDecoders(): Promise<void> {
  await Promise.all([import('./bzip2.ts'), import('./xz.ts'), import('./zstd.ts')]);
}

export function compressionAt(input: ByteReader): Compression | null {
  const start = input.peek(SIGNATURE_BYTES);
  const isSkippableFrame = start[0] >> 4 === 5 && start[1] === 0x2a && start[2] === 0x4d && start[3] === 0x18;
  const tool = isSkippableFrame ? 'zstd' : compressionOf(start);
  return tool && tool in LOADERS ? (tool as Compression) : null;
}

/** Streams that follow one another are one file: `cat`, pbzip2 and pzstd make such files. Zeros may pad them. */
function* allStreams(compression: Compression, decode: Decoder, input: ByteReader): Generator<Uint8Array> {
  do {
    yield* decode(input);
    while (input.skipZeros());
  } while (compressionAt(input) === compression);
  const [what, leftBytes] = [`the ${compression} data`, input.peek(SIGNATURE_BYTES).length];
  if (leftBytes >= SIGNATURE_BYTES) throw damaged(what, 'other bytes follow its end');
  if (leftBytes > 0) throw endsEarly(what);
}

function* unpacked(
  compression: Compression,
  decode: Decoder,
  meter: Meter,
  packed: Chunks,
): Generator<Uint8Array> {
  const input = new ByteReader(packed);
  try {
    yield* meter.watch(input, allStreams(compression, decode, input));
  } finally {
    input.close();
  }
}

export function gunzip(packed: Chunks, meter: Meter): Chunks {
  return unpacked('gzip', decodeGzip, meter, packed);
}

/** The decoders for one trace's files. */
export class Decoders {
  private readonly loaded = new Map<Compression, Decoder>();

  constructor(private readonly meter: Meter) {}

  *load(compression: Compression): Steps<Unpack> {
    for (;;) {
      const decode = this.loaded.get(compression);
      if (decode) return (packed) => unpacked(compression, decode, this.meter, packed);
      yield LOADERS[compression]().then((loaded) => void this.loaded.set(compression, loaded));
    }
  }
}
