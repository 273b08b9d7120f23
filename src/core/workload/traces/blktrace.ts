// blktrace's records, in the byte order of the machine that wrote them. Both versions begin with a magic number (4 bytes),
// a sequence (4), nanoseconds (8), a sector (8) and bytes (4). The rest is in LAYOUTS, and a payload may follow.
// The action's low byte is the event, and its flags start at bit 16. In version 2 it has 64 bits, with the zone commands.

import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { ZoneCommand } from '../../base/zone-commands.ts';
import { IoFlag } from '../workload.ts';
import { hintOfEmpty, operationOfCommand, takeEvent, type BlockEvent, type Rwbs } from './block-events.ts';
import type { BinaryFormat } from './format.ts';
import { TIME_UNITS } from './options.ts';

interface Layout {
  bytes: number;
  action: number;
  process: number;
  device: number;
  payloadLength: number;
}

/** The magic number's low byte is the version's mark. */
const MAGIC = 0x656174;
const FIRST: Layout = { bytes: 48, action: 28, process: 32, device: 36, payloadLength: 46 };
const LAYOUTS: Partial<Record<number, Layout>> = {
  7: FIRST,
  8: { bytes: 64, process: 28, action: 32, device: 40, payloadLength: 50 },
};
const LETTERS: Partial<Record<number, string>> = { 1: 'Q', 6: 'R', 7: 'D', 8: 'C' };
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
  WriteZeros: 0x400000,
};
/** Their flags follow FUA's, in this order. */
const ZONE_FLAGS: ZoneCommand[] = ['append', 'reset', 'reset-all', 'finish', 'open', 'close'];
/** With this bit in the action, the payload starts with the number of a control group. */
const HAS_GROUP = 0x100;
const GROUP_BYTES = 8;
const NAME_BYTES = 16;

function nameAt(view: DataView, at: number, length: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, Math.min(length, NAME_BYTES));
  return String.fromCharCode(...bytes)
    .split('\0')[0]
    .replace(/[^ -~]/g, '?');
}

function rwbsOf(bits: number): Rwbs {
  const has = (flag: number): boolean => (bits & flag) !== 0;
  const zoneCommand = bits >>> 16 ? ZONE_FLAGS.find((_, i) => has(Flag.Fua << (i + 1))) : undefined;
  const plain = has(Flag.Discard) ? 'discard' : has(Flag.Write | Flag.WriteZeros) ? 'write' : 'read';
  return {
    operation: has(Flag.PassThrough) ? null : zoneCommand ? operationOfCommand(zoneCommand) : plain,
    zoneCommand,
    flushesFirst: has(Flag.Flush),
    flags:
      (has(Flag.Sync) ? IoFlag.Sync : IoFlag.Async) |
      (has(Flag.Metadata) ? IoFlag.Metadata : 0) |
      (has(Flag.ReadAhead) ? IoFlag.ReadAhead : 0) |
      (has(Flag.Fua) ? IoFlag.Fua : 0),
  };
}

function isMagic(view: DataView, at: number, little: boolean): boolean {
  return view.getUint32(at, little) >>> 8 === MAGIC;
}

function layoutAt(view: DataView, at: number, little: boolean): Layout {
  if (!isMagic(view, at, little))
    throw new InputError('it does not start with blktrace’s magic number, so the file is damaged');
  const mark = view.getUint32(at, little) & 0xff;
  const layout = LAYOUTS[mark];
  if (layout) return layout;
  throw new InputError(
    `its magic number ends in ${mark}, and only blktrace’s versions 7 and 8 are known; give blkparse’s text`,
  );
}

export const blktrace: BinaryFormat = {
  name: 'blktrace',
  title: 'binary blktrace',
  headerBytes: FIRST.bytes,
  // A mark below the tab keeps text such as "eat " out.
  fits: (start) =>
    start.byteLength >= 4 &&
    [true, false].some((little) => isMagic(start, 0, little) && (start.getUint32(0, little) & 0xff) <= 9),
  open(start, reading) {
    const little = isMagic(start, 0, true);
    return {
      lengthAt(view, at) {
        const { bytes, payloadLength } = layoutAt(view, at, little);
        return at + bytes > view.byteLength ? bytes : bytes + view.getUint16(at + payloadLength, little);
      },
      read(view, at, place, rows) {
        const layout = layoutAt(view, at, little);
        const word = (offset: number): number => view.getUint32(at + offset, little);
        const isWide = layout !== FIRST;
        const action = word(layout.action + (isWide && !little ? 4 : 0));
        const bits = (action >>> 16) | (isWide ? word(layout.action + (little ? 4 : 0)) << 16 : 0);
        const [number, process, lengthBytes] = [word(layout.device), word(layout.process), word(24)];
        const device = `${number >>> 20}:${number & 0xfffff}`;
        // The note with event 0 gives a process's name.
        if (bits === Flag.Notify && (action & 0xff) === 0) {
          const payload = view.getUint16(at + layout.payloadLength, little);
          const skipped = action & HAS_GROUP ? Math.min(payload, GROUP_BYTES) : 0;
          reading.processes.announce(process, nameAt(view, at + layout.bytes + skipped, payload - skipped));
        }
        const parse = (namesSender: boolean): BlockEvent => {
          const rwbs = rwbsOf(bits);
          return {
            operation: rwbs.operation,
            zoneCommand: rwbs.zoneCommand,
            flushesFirst: rwbs.flushesFirst,
            flags: rwbs.flags,
            unnamed: rwbs.operation ? hintOfEmpty(rwbs, lengthBytes) : undefined,
            offsetBytes: Number(view.getBigUint64(at + 16, little)) * SECTOR_BYTES,
            lengthBytes,
            timeUs: reading.stopwatch.ofTicks(view.getBigUint64(at + 8, little), TIME_UNITS.ns),
            device,
            process: namesSender ? process : null,
            processName: '',
            place,
          };
        };
        const letter = bits & Flag.Notify ? '' : (LETTERS[action & 0xff] ?? '');
        takeEvent({ letter, device, place, isRead: !(bits & Flag.Write) }, parse, reading, rows);
      },
    };
  },
};
