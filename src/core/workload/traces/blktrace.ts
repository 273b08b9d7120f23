// blktrace's records, in the byte order of the machine that wrote them: magic (4 bytes), sequence (4),
// nanoseconds (8), sector (8), bytes (4), action (4), pid (4), device (4), CPU (4), error (2), and the length
// of a payload that follows (2). The action's low byte is the event, and its high half holds flags.

import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { IoFlag } from '../workload.ts';
import { addBlockEvent } from './block-events.ts';
import type { BinaryFormat } from './format.ts';
import { TIME_UNITS } from './options.ts';

const HEADER_BYTES = 48;
const MAGIC = 0x65617407;
const LETTERS: Partial<Record<number, string>> = { 1: 'Q', 7: 'D', 8: 'C' };
const Flag = {
  Write: 0x2,
  Flush: 0x4,
  Sync: 0x8,
  PassThrough: 0x200,
  Notify: 0x400,
  ReadAhead: 0x800,
  Metadata: 0x1000,
  Discard: 0x2000,
  Fua: 0x8000,
};
/** The action of a note whose payload is the name of the process. */
const PROCESS_NOTE = Flag.Notify << 16;
const NAME_BYTES = 16;

function nameAt(view: DataView, at: number, length: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, Math.min(length, NAME_BYTES));
  return String.fromCharCode(...bytes)
    .split('\0')[0]
    .replace(/[^ -~]/g, '?');
}

export const blktrace: BinaryFormat = {
  name: 'blktrace',
  title: 'binary blktrace',
  headerBytes: HEADER_BYTES,
  fits: (start) =>
    start.byteLength >= 4 && [true, false].some((little) => start.getUint32(0, little) === MAGIC),
  open(start, reading) {
    const little = start.getUint32(0, true) === MAGIC;
    return {
      lengthAt(view, at) {
        if (view.getUint32(at, little) === MAGIC) return HEADER_BYTES + view.getUint16(at + 46, little);
        throw new InputError('it does not start with blktrace’s magic number, so the file is damaged');
      },
      read(view, at, place, rows) {
        const action = view.getUint32(at + 28, little);
        const has = (flag: number): boolean => ((action >>> 16) & flag) !== 0;
        const number = view.getUint32(at + 36, little);
        const device = `${number >>> 20}:${number & 0xfffff}`;
        const process = view.getUint32(at + 32, little);
        if (action === PROCESS_NOTE)
          reading.processes.announce(
            process,
            nameAt(view, at + HEADER_BYTES, view.getUint16(at + 46, little)),
          );
        const letter = has(Flag.Notify) ? '' : (LETTERS[action & 0xff] ?? '');
        if (!reading.counts(letter, place, device)) return;
        const event = {
          operation: has(Flag.PassThrough)
            ? null
            : has(Flag.Discard)
              ? 'discard'
              : has(Flag.Write)
                ? 'write'
                : 'read',
          flushesFirst: has(Flag.Flush),
          flags:
            (has(Flag.Sync) ? IoFlag.Sync : IoFlag.Async) |
            (has(Flag.Metadata) ? IoFlag.Metadata : 0) |
            (has(Flag.ReadAhead) ? IoFlag.ReadAhead : 0) |
            (has(Flag.Fua) ? IoFlag.Fua : 0),
          offsetBytes: Number(view.getBigUint64(at + 16, little)) * SECTOR_BYTES,
          lengthBytes: view.getUint32(at + 24, little),
          timeUs: reading.stopwatch.ofTicks(view.getBigUint64(at + 8, little), TIME_UNITS.ns),
          device,
          process: reading.namesSender(letter) ? process : null,
          processName: '',
          place,
        } as const;
        addBlockEvent(event, reading, rows);
      },
    };
  },
};
