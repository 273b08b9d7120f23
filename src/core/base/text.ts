// Users' text files, as people really save them: UTF-8 or UTF-16, with or without a byte-order mark,
// and with any kind of line end.

import { InputError } from './errors.ts';

interface Decoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}
declare const TextDecoder: new (encoding: string, options?: { ignoreBOM: boolean }) => Decoder;
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

const ENCODER = new TextEncoder();
const EXACT_DECODER = new TextDecoder('utf-8', { ignoreBOM: true });

/** For names and other text that is kept as it is. */
export function encodeUtf8(text: string): Uint8Array {
  return ENCODER.encode(text);
}

export function decodeUtf8(bytes: Uint8Array): string {
  return EXACT_DECODER.decode(bytes);
}

export interface Line {
  text: string;
  number: number;
}

export const MAX_LINE_LENGTH = 65536;

/** Our files start with ASCII, so without a mark a zero among the first two bytes gives UTF-16 away. */
function decoderFor([first, second]: Uint8Array | number[]): Decoder {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}

export function decodeText(bytes: Uint8Array): string {
  return decoderFor(bytes).decode(bytes);
}

/** Turns chunks of bytes into lines, numbered from 1. */
export class LineSplitter {
  private decoder: Decoder | null = null;
  private firstBytes: number[] = [];
  private rest = '';
  private count = 0;

  constructor(private readonly onLine: (line: string, number: number) => void) {}

  push(chunk: Uint8Array): void {
    if (this.decoder) return this.split(this.decoder.decode(chunk, { stream: true }), false);
    const held = this.firstBytes;
    if (held.length + chunk.length < 2) return void held.push(...chunk);
    this.decoder = decoderFor([...held, ...chunk.subarray(0, 2)]);
    this.push(Uint8Array.from(held));
    this.push(chunk);
  }

  finish(): void {
    this.split(this.decoder ? this.decoder.decode() : decodeText(Uint8Array.from(this.firstBytes)), true);
  }

  private split(more: string, isLast: boolean): void {
    const text = this.rest + more;
    // A carriage return at the very end may be the first half of a CRLF.
    const heldBack = !isLast && text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - heldBack.length).split(/\r\n|\n|\r/);
    this.rest = isLast ? '' : (lines.pop() ?? '') + heldBack;
    for (const line of lines) this.onLine(this.checked(line), ++this.count);
    this.checked(this.rest);
  }

  private checked(line: string): string {
    if (line.length <= MAX_LINE_LENGTH) return line;
    throw new InputError(
      `line ${this.count + 1}: it is longer than ${MAX_LINE_LENGTH} characters, so this is not a text file that can be read`,
    );
  }
}

/** Orders disk2 before disk10, the same in every locale. */
export function compareNaturally(a: string, b: string): number {
  const [first, second] = [a, b].map((text) => text.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return first < second ? -1 : first > second ? 1 : 0;
}

/** As one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
