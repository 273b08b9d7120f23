// A file's contents in memory, as runs, so that a workload's stamps cost nothing there either.

import { SECTOR_BYTES } from '../base/units.ts';
import {
  byteRun,
  bytesOf,
  overlay,
  sectorsOf,
  slicePayload,
  zeroRun,
  type Payload,
} from '../media/payload.ts';

/** The runs cover the size, rounded up to a sector. What lies past the size is zeros. */
export interface FileData {
  size: number;
  runs: Payload;
}

const sectorsFor = (bytes: number): number => Math.ceil(bytes / SECTOR_BYTES);

/** Zeros past the end. */
export function readSectors({ size, runs }: FileData, sector: number, sectors: number): Payload {
  const data = slicePayload(runs, sector, sectors);
  const missing = Math.min(sectors, sector + sectors - sectorsFor(size));
  return missing > 0 ? [...data, zeroRun(missing)] : data;
}

/** Fewer at the end of the file. */
export function readBytes(file: FileData, offset: number, length: number): Uint8Array {
  const end = Math.min(file.size, offset + length);
  if (end <= offset) return new Uint8Array(0);
  const first = Math.floor(offset / SECTOR_BYTES);
  return bytesOf(readSectors(file, first, sectorsFor(end) - first)).subarray(
    offset - first * SECTOR_BYTES,
    end - first * SECTOR_BYTES,
  );
}

function patch(file: FileData, sector: number, data: Payload): void {
  file.runs = overlay(file.runs, 0, [{ sector, data }]);
}

export function resize(file: FileData, size: number): void {
  const isCut = size < file.size && size % SECTOR_BYTES !== 0;
  const last = isCut ? readBytes(file, size - (size % SECTOR_BYTES), size % SECTOR_BYTES).slice() : null;
  file.runs = readSectors(file, 0, sectorsFor(size));
  file.size = size;
  if (last) patch(file, sectorsFor(size) - 1, [byteRun(last)]);
}

/** Both grow the file if they must. */
export function writeSectors(file: FileData, sector: number, data: Payload): void {
  resize(file, Math.max(file.size, (sector + sectorsOf(data)) * SECTOR_BYTES));
  patch(file, sector, data);
}

export function writeBytes(file: FileData, offset: number, bytes: Uint8Array): void {
  resize(file, Math.max(file.size, offset + bytes.length));
  const [first, end] = [Math.floor(offset / SECTOR_BYTES), sectorsFor(offset + bytes.length)];
  const whole = new Uint8Array((end - first) * SECTOR_BYTES);
  for (const edge of [first, end - 1])
    whole.set(bytesOf(readSectors(file, edge, 1)), (edge - first) * SECTOR_BYTES);
  whole.set(bytes, offset - first * SECTOR_BYTES);
  patch(file, first, [byteRun(whole)]);
}
