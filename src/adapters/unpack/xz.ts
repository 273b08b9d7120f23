// xz, by XZ Embedded, which the package xz-decompress holds as WebAssembly. The package's own class is
// asynchronous and decodes one file at a time, while the files of a trace are read side by side. So only
// the WebAssembly is taken from its script.

import script from 'xz-decompress/dist/package/xz-decompress.min.js?raw';
import { assert, InputError } from '../../core/base/errors.ts';
import { damaged, endsEarly, type ByteReader } from './byte-reader.ts';

const WHAT = 'the xz data';

interface Library {
  memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

/** The 32-bit fields at the start of a context. */
const Field = { bufferBytes: 0, input: 1, inputUsed: 2, output: 4, outputUsed: 5 } as const;
const [OK, STREAM_END] = [0, 1];
const REFUSALS: Record<number, string> = {
  3: 'there is not enough memory to unpack so many xz files at once',
  4: 'its xz dictionary is larger than the limit of 64 MiB',
  6: 'it uses an xz filter or a SHA-256 check, which cannot be read here',
};

function* decode(library: Library, input: ByteReader): Generator<Uint8Array> {
  const context = library.create_context();
  // The memory's buffer is replaced whenever it grows.
  const fields = (): Uint32Array => new Uint32Array(library.memory.buffer, context, 6);
  const memory = (): Uint8Array => new Uint8Array(library.memory.buffer);
  try {
    for (let status = OK; status !== STREAM_END;) {
      const packed = input.peek().subarray(0, fields()[Field.bufferBytes]);
      memory().set(packed, fields()[Field.input]);
      library.supply_input(context, packed.length);
      fields()[Field.outputUsed] = 0;
      status = library.get_next_output(context);
      const [start, length] = [fields()[Field.output], fields()[Field.outputUsed]];
      if (REFUSALS[status]) throw new InputError(`${REFUSALS[status]}; unpack it first with xz -d`);
      if (status !== STREAM_END && packed.length + length === 0) throw endsEarly(WHAT);
      if (status !== OK && status !== STREAM_END) throw damaged(WHAT, 'it fails its checks');
      input.advance(fields()[Field.inputUsed]);
      yield memory().slice(start, start + length);
    }
  } finally {
    library.destroy_context(context);
  }
}

/** Each decoder has a memory of its own, which goes when the decoder does. */
export async function xzDecoder(): Promise<(input: ByteReader) => Generator<Uint8Array>> {
  const base64 = /application\/wasm;base64,([\w+/=]+)/.exec(script)?.[1];
  assert(base64, 'xz-decompress holds its WebAssembly as a data URL');
  const { instance } = await WebAssembly.instantiate(
    Uint8Array.from(atob(base64), (char) => char.charCodeAt(0)),
  );
  return (input) => decode(instance.exports as unknown as Library, input);
}
