// Data in flight, as a list of runs. Data is stamped, not stored: a sector that a workload wrote is
// known by its sector number and the number of the write, and its bytes are made only on demand.

import { SECTOR_BYTES } from '../base/units.ts';

/** What a run holds when it is not a stamp. A stamp's content is its write number, from 1. */
export const Content = { Zeros: 0, Bytes: -1, Destroyed: -2 } as const;

export interface Run {
  readonly sectors: number;
  readonly content: number;
  /** For a stamp, the number of the run's first sector within its volume. */
  readonly stampSector: number;
  /** For bytes. They never change, and may be shorter than the run: zeros follow. */
  readonly bytes: Uint8Array | null;
}

export type Payload = Run[];

export function stampRun(stampSector: number, sectors: number, writeNumber: number): Run {
  return { sectors, content: writeNumber, stampSector, bytes: null };
}

export function zeroRun(sectors: number): Run {
  return { sectors, content: Content.Zeros, stampSector: 0, bytes: null };
}

export function destroyedRun(sectors: number): Run {
  return { sectors, content: Content.Destroyed, stampSector: 0, bytes: null };
}

export function byteRun(bytes: Uint8Array, sectors: number = Math.ceil(bytes.length / SECTOR_BYTES)): Run {
  return { sectors, content: Content.Bytes, stampSector: 0, bytes };
}

export function sectorsOf(payload: Payload): number {
  let sectors = 0;
  for (const run of payload) sectors += run.sectors;
  return sectors;
}

export function sliceRun(run: Run, skip: number, sectors: number): Run {
  if (sectors === run.sectors) return run;
  return {
    sectors,
    content: run.content,
    stampSector: run.content > 0 ? run.stampSector + skip : 0,
    bytes: run.bytes && run.bytes.subarray(skip * SECTOR_BYTES, (skip + sectors) * SECTOR_BYTES),
  };
}

export function slicePayload(payload: Payload, skip: number, sectors: number): Payload {
  if (payload.length === 1 && sectors > 0 && skip >= 0 && skip + sectors <= payload[0].sectors)
    return [sliceRun(payload[0], skip, sectors)];
  const into: Payload = [];
  let position = 0;
  for (const run of payload) {
    const from = Math.max(skip, position);
    const to = Math.min(skip + sectors, position + run.sectors);
    if (from < to) into.push(sliceRun(run, from - position, to - from));
    position += run.sectors;
    if (position >= skip + sectors) break;
  }
  return into;
}

/** Whether two payloads hold the same stamps and zeros, however they are cut into runs. */
export function sameStamps(a: Payload, b: Payload): boolean {
  let j = 0;
  let usedOfB = 0;
  for (const run of a) {
    for (let usedOfA = 0; usedOfA < run.sectors;) {
      const other = b.at(j);
      if (other?.content !== run.content || run.content < 0) return false;
      if (run.content > 0 && run.stampSector + usedOfA !== other.stampSector + usedOfB) return false;
      const step = Math.min(run.sectors - usedOfA, other.sectors - usedOfB);
      usedOfA += step;
      usedOfB += step;
      if (usedOfB < other.sectors) continue;
      j++;
      usedOfB = 0;
    }
  }
  return j === b.length;
}

const STAMP_BYTES = 32;

function printStamp(target: Uint8Array, offset: number, sector: number, writeNumber: number): void {
  const text = `S${String(sector).padStart(15, '0')} W${String(writeNumber).padStart(13, '0')}\n`;
  for (let i = 0; i < STAMP_BYTES; i++) target[offset + i] = text.charCodeAt(i);
  for (let done = STAMP_BYTES; done < SECTOR_BYTES; done *= 2) {
    target.copyWithin(offset + done, offset, offset + done);
  }
}

/** The real bytes. A destroyed sector has none, and comes out as zeros. */
export function bytesOf(payload: Payload): Uint8Array {
  const bytes = new Uint8Array(sectorsOf(payload) * SECTOR_BYTES);
  let offset = 0;
  for (const run of payload) {
    if (run.bytes) bytes.set(run.bytes, offset);
    for (let i = 0; run.content > 0 && i < run.sectors; i++) {
      printStamp(bytes, offset + i * SECTOR_BYTES, run.stampSector + i, run.content);
    }
    offset += run.sectors * SECTOR_BYTES;
  }
  return bytes;
}

/** Data for a known place. */
export interface Patch {
  sector: number;
  data: Payload;
}

/** Makes one of each row of patches that follow one another without a gap. */
export function joinPatches(patches: readonly Patch[]): Patch[] {
  const joined: Patch[] = [];
  let end = -1;
  for (const { sector, data } of patches) {
    if (sector === end) for (const run of data) joined[joined.length - 1].data.push(run);
    else joined.push({ sector, data: data.slice() });
    end = sector + sectorsOf(data);
  }
  return joined;
}

/** Lays patches over a payload that starts at `sector`. They are in order, apart, and within it. */
export function overlay(payload: Payload, sector: number, patches: Patch[]): Payload {
  const result: Payload = [];
  let index = 0;
  let runStart = sector;
  let position = sector;
  const copyUpTo = (end: number): void => {
    while (index < payload.length && position < end) {
      const runEnd = runStart + payload[index].sectors;
      const to = Math.min(runEnd, end);
      if (position < to) result.push(sliceRun(payload[index], position - runStart, to - position));
      position = Math.max(position, to);
      if (runEnd <= position) [index, runStart] = [index + 1, runEnd];
    }
  };
  for (const patch of patches) {
    copyUpTo(patch.sector);
    for (const run of patch.data) result.push(run);
    position = patch.sector + sectorsOf(patch.data);
  }
  copyUpTo(Infinity);
  return result;
}

const STAMP_PATTERN = /^S(\d{15}) W(\d{13})\n$/;

/** The stamp that a sector of bytes holds, if it is one. `words` is the same memory as `bytes`. */
export function stampOfSector(
  bytes: Uint8Array,
  words: Int32Array,
  index: number,
): { sector: number; write: number } | null {
  const offset = index * SECTOR_BYTES;
  if (bytes[offset] !== 0x53 || bytes[offset + STAMP_BYTES - 1] !== 0x0a) return null;
  for (let i = (offset + STAMP_BYTES) / 4; i < (offset + SECTOR_BYTES) / 4; i++)
    if (words[i] !== words[i - STAMP_BYTES / 4]) return null;
  const match = STAMP_PATTERN.exec(String.fromCharCode(...bytes.subarray(offset, offset + STAMP_BYTES)));
  return match && Number(match[2]) > 0 ? { sector: Number(match[1]), write: Number(match[2]) } : null;
}
