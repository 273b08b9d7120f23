// A stream that sends a given list of requests, such as a short iolog: `w 0 8k; r 0 4k at 20ms; d 1M 1M on 1; f`.
// Each is a read, a write, a discard or a flush, with its offset and size, and maybe its time and its volume.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import { formatBytes, parseDuration, parseSize, spellDuration, spellSize } from '../../base/units.ts';
import { MAX_REQUEST_BYTES, MAX_VOLUME_BYTES, MAX_VOLUMES } from '../limits.ts';

export interface ListedRequest {
  operation: Operation;
  volume: number;
  offset: number;
  bytes: number;
  /** From the start of the pass. */
  timeUs: number;
}

/** A list of so many fits a scenario file. */
export const MAX_LISTED = 10_000;
export const LONGEST_LIST = 600_000;

const OPERATIONS: Record<string, Operation> = { r: 'read', w: 'write', d: 'discard', f: 'flush' };
const ENTRY = /^(?:([rwd])\s+(\S+)\s+(\S+)|f)(?:\s+at\s+(\S+))?(?:\s+on\s+(\d+))?$/;

function parseEntry(text: string): ListedRequest {
  const match = ENTRY.exec(text);
  if (!match)
    throw new InputError(`${quote(text)} is not of the form w 0 8k, r 0 4k at 20ms, d 1M 1M on 1, or f`);
  const [, letter = 'f', offset = '0', bytes = '0', time = '0', volume = '0'] = match;
  const request = {
    operation: OPERATIONS[letter],
    volume: Number(volume),
    offset: parseSize(offset),
    bytes: parseSize(bytes),
    timeUs: parseDuration(time),
  };
  if (request.volume >= MAX_VOLUMES)
    throw new InputError(`${quote(text)}: the last volume is ${MAX_VOLUMES - 1}`);
  const most = letter === 'd' ? MAX_VOLUME_BYTES : MAX_REQUEST_BYTES;
  if (letter !== 'f' && (request.bytes === 0 || request.bytes > most))
    throw new InputError(`${quote(text)}: the size must be from 1 byte to ${formatBytes(most)}`);
  return request;
}

/** The same long list is asked for several times in a row. */
let last: { text: string; list: ListedRequest[] } = { text: '', list: [] };

export function parseList(text: string): ListedRequest[] {
  if (text === '') return [];
  if (text !== last.text) {
    const entries = text.split(';').map((entry) => entry.trim());
    last = { text, list: entries.filter(Boolean).map(parseEntry) };
  }
  return last.list;
}

export function spellList(list: ListedRequest[]): string {
  const spell = ({ operation, volume, offset, bytes, timeUs }: ListedRequest): string =>
    (operation === 'flush' ? 'f' : `${operation[0]} ${spellSize(offset)} ${spellSize(bytes)}`) +
    (timeUs >= 1 ? ` at ${spellDuration(Math.round(timeUs))}` : '') +
    (volume > 0 ? ` on ${volume}` : '');
  return list.map(spell).join('; ');
}
