// Deflate, the compression of gzip and of most zip files, by pako.

import { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, zlibInflate, zlibInflateInit2, ZStream } from 'pako';
import { CHUNK_BYTES, damaged, endsEarly, type ByteReader } from './byte-reader.ts';

/** zlib's "window bits" also say what is wrapped round the data. */
const [WITH_GZIP_HEADER, BARE] = [16 + 15, -15];

function* inflate(input: ByteReader, windowBits: number, what: string): Generator<Uint8Array> {
  const stream = new ZStream();
  zlibInflateInit2(stream, windowBits);
  for (let status: number = Z_OK; status !== Z_STREAM_END;) {
    const [packed, output] = [input.peek(), new Uint8Array(CHUNK_BYTES)];
    Object.assign(stream, { input: packed, next_in: 0, avail_in: packed.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    status = zlibInflate(stream, Z_NO_FLUSH);
    if (status === Z_BUF_ERROR) throw endsEarly(what);
    if (status !== Z_OK && status !== Z_STREAM_END) throw damaged(what, stream.msg);
    input.advance(stream.next_in);
    yield output.subarray(0, stream.next_out);
  }
}

export function decodeGzip(input: ByteReader): Generator<Uint8Array> {
  return inflate(input, WITH_GZIP_HEADER, 'the gzip data');
}

export function decodeDeflate(input: ByteReader): Generator<Uint8Array> {
  return inflate(input, BARE, 'the zip data');
}
