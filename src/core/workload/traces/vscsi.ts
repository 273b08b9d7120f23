// VMware's vscsi trace, version 1, in which CloudPhysics published. A record is little-endian: serial (4 bytes),
// bytes (4), segments (4), SCSI opcode (2), version (2), sector (8), microseconds (8). There is no magic number.

import { getU64 } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { BinaryFormat } from './format.ts';
import { SCSI_OPCODES } from './operations.ts';
import { SKIPPED_COMMAND } from './reading.ts';

const RECORD_BYTES = 32;

function isRecord(view: DataView, at: number): boolean {
  return view.getUint8(at + 13) === 0 && view.getUint8(at + 15) === 1;
}

export const vscsi: BinaryFormat = {
  name: 'vscsi',
  title: 'CloudPhysics vscsi',
  headerBytes: RECORD_BYTES,
  fits(start) {
    const records = Math.min(8, Math.floor(start.byteLength / RECORD_BYTES));
    return (
      records > 0 &&
      Array.from({ length: records }, (_, i) => isRecord(start, i * RECORD_BYTES)).every(Boolean)
    );
  },
  open: (_start, reading) => ({
    lengthAt: () => RECORD_BYTES,
    read(view, at, place, rows) {
      if (!isRecord(view, at)) throw new InputError('it is not a record of vscsi version 1');
      const operation = SCSI_OPCODES.get(view.getUint8(at + 12));
      if (!operation) return reading.tally(SKIPPED_COMMAND, place);
      rows.push({
        operation,
        offsetBytes: getU64(view, at + 16) * SECTOR_BYTES,
        lengthBytes: view.getUint32(at + 4, true),
        timeUs: reading.stopwatch.ofTicks(view.getBigUint64(at + 24, true), 1),
        device: '',
        place,
      });
    },
  }),
};
