// A user's image file as an Image. It is read where it is asked, never whole, and never written.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Image } from './block-device.ts';
import { byteRun, stampOfSector, stampRun, zeroRun, type Payload } from './payload.ts';

/** Supplied by the host: a file, or a Blob. */
export interface ByteSource {
  readonly sizeBytes: number;
  read(offset: number, length: number): Uint8Array;
}

/** Where a sparse file's data lies in a source; all else is zeros. In order, and apart. */
export interface FileMap {
  name: string;
  sizeBytes: number;
  extents: { offset: number; length: number; at: number }[];
}

export function wholeFile(name: string, sizeBytes: number): FileMap {
  return { name, sizeBytes, extents: [{ offset: 0, length: sizeBytes, at: 0 }] };
}

function isZero(words: Int32Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (words[i] !== 0) return false;
  return true;
}

/** Zeros and stamps are recognised, so that they cost no memory wherever they are copied to. */
function appendRuns(bytes: Uint8Array, into: Payload): void {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const perSector = SECTOR_BYTES / 4;
  let first = 0;
  let kind = null as { content: number; shift: number } | null;
  const close = (end: number): void => {
    if (!kind) return;
    const sectors = end - first;
    const { content, shift } = kind;
    into.push(
      content > 0
        ? stampRun(first + shift, sectors, content)
        : content === 0
          ? zeroRun(sectors)
          : byteRun(bytes.slice(first * SECTOR_BYTES, end * SECTOR_BYTES)),
    );
    first = end;
  };
  for (let sector = 0; sector * perSector < words.length; sector++) {
    const stamp = stampOfSector(bytes, words, sector);
    const content = stamp
      ? stamp.write
      : isZero(words, sector * perSector, (sector + 1) * perSector)
        ? 0
        : -1;
    const shift = stamp ? stamp.sector - sector : 0;
    if (kind?.content === content && kind.shift === shift) continue;
    close(sector);
    kind = { content, shift };
  }
  close(bytes.length / SECTOR_BYTES);
}

export function imageOfFile(source: ByteSource, { sizeBytes, extents }: FileMap): Image {
  function firstEndingAfter(offset: number): number {
    let low = 0;
    for (let high = extents.length; low < high;) {
      const middle = (low + high) >> 1;
      if (extents[middle].offset + extents[middle].length > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  function peek(sector: number, sectors: number, into: Payload): void {
    const [start, end] = [sector * SECTOR_BYTES, (sector + sectors) * SECTOR_BYTES];
    let bytes: Uint8Array | null = null;
    for (let i = firstEndingAfter(start); i < extents.length && extents[i].offset < end; i++) {
      const { offset, length, at } = extents[i];
      const [from, to] = [Math.max(start, offset), Math.min(end, offset + length)];
      (bytes ??= new Uint8Array(end - start)).set(source.read(at + from - offset, to - from), from - start);
    }
    if (bytes) appendRuns(bytes, into);
    else if (sectors > 0) into.push(zeroRun(sectors));
  }
  return { sizeSectors: Math.floor(sizeBytes / SECTOR_BYTES), peek };
}
