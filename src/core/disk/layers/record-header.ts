// The sector that a drive writes before each piece of data that is away from its home: a record in the
// persistent cache, or the safety copy of a band. It is what recovery finds the data by.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { byteRun, type Run } from '../../media/payload.ts';

export const HEADER_SECTORS = 1;

export const RecordKind = { Data: 1, Zeros: 2, SafetyCopy: 3 } as const;

export interface RecordHeader {
  kind: number;
  seq: number;
  /** The platter sectors that the record stands for. */
  home: number;
  sectors: number;
}

/** "SMR1": the digit is the version of this layout. */
const MAGIC = 0x31524d53;
const At = { magic: 8, kind: 12, seq: 16, home: 24, sectors: 32, end: 40 } as const;

/** A view of a new array this small would cost ten times as much as the array. */
const draft = new Uint8Array(At.end);
const draftView = viewOf(draft);

export function encodeRecordHeader({ kind, seq, home, sectors }: RecordHeader): Run {
  draftView.setUint32(At.magic, MAGIC, true);
  draftView.setUint32(At.kind, kind, true);
  setU64(draftView, At.seq, seq);
  setU64(draftView, At.home, home);
  setU64(draftView, At.sectors, sectors);
  seal(draft);
  const bytes = new Uint8Array(At.end);
  for (let i = 0; i < At.end; i++) bytes[i] = draft[i];
  return byteRun(bytes, HEADER_SECTORS);
}

export function readRecordHeader(image: Image, sector: number): RecordHeader | null {
  const bytes = peekBytes(image, sector, HEADER_SECTORS);
  const view = viewOf(bytes);
  if (view.getUint32(At.magic, true) !== MAGIC) return null;
  if (!isSealed(bytes.subarray(0, At.end))) return null;
  return {
    kind: view.getUint32(At.kind, true),
    seq: getU64(view, At.seq),
    home: getU64(view, At.home),
    sectors: getU64(view, At.sectors),
  };
}
