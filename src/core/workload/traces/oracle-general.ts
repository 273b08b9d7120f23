// libCacheSim's oracleGeneral, a trace of a cache's objects. A record is little-endian: seconds (4 bytes), object (8),
// bytes (4), and the number of the object's next request (8). There is no magic number, and no operation.

import { InputError } from '../../base/errors.ts';
import { GIB, SECOND, SECTOR_BYTES } from '../../base/units.ts';
import type { BinaryFormat } from './format.ts';
import { TIME_UNITS } from './options.ts';

const RECORD_BYTES = 24;
const JUDGED_RECORDS = 40;
/** The high half of a next request that never comes: −1, or the largest number. */
const NEVER = [0xffff_ffff, 0x7fff_ffff];

/** The number of a next request is not large: no trace has 2⁴⁰ of them. */
function isRecord(view: DataView, at: number): boolean {
  const [low, high] = [view.getUint32(at + 16, true), view.getUint32(at + 20, true)];
  return NEVER.includes(high) ? low >= 0xffff_fffe : high < 256;
}

export const oracleGeneral: BinaryFormat = {
  name: 'oracle-general',
  title: 'libCacheSim’s oracleGeneral',
  headerBytes: RECORD_BYTES,
  adjustable: ['offsetUnit', 'timeUnit'],
  isAboveDisk: true,
  fileNoun: 'object',
  fits(start) {
    const count = Math.min(JUDGED_RECORDS, Math.floor(start.byteLength / RECORD_BYTES));
    const places = Array.from({ length: count }, (_, i) => i * RECORD_BYTES);
    const isInOrder = (at: number): boolean =>
      at === 0 || start.getUint32(at, true) >= start.getUint32(at - RECORD_BYTES, true);
    const hasSize = (at: number): boolean =>
      start.getUint32(at + 12, true) > 0 && start.getUint32(at + 12, true) < 2 * GIB;
    return (
      count > 0 &&
      places.every((at) => isRecord(start, at)) &&
      places.filter((at) => isInOrder(at) && hasSize(at)).length >= 0.8 * count
    );
  },
  open(_start, reading) {
    const { everyOp, offsetUnit, timeUnit } = reading.options;
    if (!everyOp)
      reading.doubt(
        'oracleGeneral has no operation: it does not say which requests write. All are assumed to be reads.',
        {
          label: 'play them all as writes',
          options: { everyOp: 'write' },
        },
      );
    if (!offsetUnit)
      reading.doubt(
        'Each number is assumed to name an object. In a trace that was made from a disk’s, it may be an address.',
        {
          label: 'read the numbers as sectors',
          options: { offsetUnit: SECTOR_BYTES },
        },
      );
    const unitUs = timeUnit ? TIME_UNITS[timeUnit] : SECOND;
    return {
      lengthAt: () => RECORD_BYTES,
      read(view, at, place, rows) {
        if (!isRecord(view, at)) throw new InputError('it is not a record of oracleGeneral');
        const object = view.getBigUint64(at + 4, true);
        const isExact = object <= Number.MAX_SAFE_INTEGER;
        rows.push({
          operation: everyOp ?? 'read',
          offsetBytes: offsetUnit ? Number(object) * offsetUnit : 0,
          lengthBytes: view.getUint32(at + 12, true),
          timeUs: reading.stopwatch.ofTicks(BigInt(view.getUint32(at, true)), unitUs),
          device: '',
          file: offsetUnit ? undefined : isExact ? Number(object) : object.toString(36),
          place,
        });
      },
    };
  },
};
