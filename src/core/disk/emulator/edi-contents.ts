// What an EDI file holds, whatever its version, and the limits on a disk's shape.

import { InputError } from '../../base/errors.ts';
import { formatBytes, formatCount, GIB, MIB, SECTOR_BYTES, TIB } from '../../base/units.ts';
import { Content, type Run } from '../../media/payload.ts';
import type { DiskShape, EmulatedDisk } from './emulated-disk.ts';

export const MAX_BANDS = 1 << 22;
export const MAX_TRACKS_PER_BAND = 1024;
export const MAX_OVERLAP_TRACKS = 8;

export interface EdiContents {
  shape: DiskShape;
  /** In blocks. */
  writePointers: number[];
  /** In order. Each lies in one band, below its write pointer. */
  extents: { sector: number; run: Run }[];
}

export function checkShape({
  blockBytes,
  bands,
  blocksPerBand,
  tracksPerBand,
  overlapTracks,
}: DiskShape): void {
  const within = (value: number, low: number, high: number): boolean =>
    Number.isInteger(value) && value >= low && value <= high;
  const bandBytes = blockBytes * blocksPerBand;
  const faults: [isFine: boolean, message: string][] = [
    [
      within(blockBytes / SECTOR_BYTES, 1, MIB / SECTOR_BYTES),
      `a block must be a multiple of 512 bytes up to 1 MiB, and is ${blockBytes}`,
    ],
    [
      within(bands, 1, MAX_BANDS),
      `there must be from 1 to ${formatCount(MAX_BANDS)} bands, and there are ${bands}`,
    ],
    [
      within(blocksPerBand, 1, GIB / blockBytes),
      `a band must have from 1 block to 1 GiB of them, and has ${blocksPerBand}`,
    ],
    [
      bandBytes * bands <= 64 * TIB,
      `a disk may hold at most 64 TiB, and this one would hold ${formatBytes(bandBytes * bands)}`,
    ],
    [
      within(tracksPerBand, 1, MAX_TRACKS_PER_BAND),
      `a band must have from 1 to ${MAX_TRACKS_PER_BAND} tracks, and has ${tracksPerBand}`,
    ],
    [
      within(overlapTracks, 1, MAX_OVERLAP_TRACKS),
      `a write must cover from 1 to ${MAX_OVERLAP_TRACKS} more tracks, and not ${overlapTracks}`,
    ],
  ];
  const fault = faults.find(([isFine]) => !isFine);
  if (fault) throw new InputError(`impossible geometry: ${fault[1]}`);
}

export function contentsOfDisk(disk: EmulatedDisk): EdiContents {
  const extents: EdiContents['extents'] = [];
  const writePointers = Array.from({ length: disk.bands }, (_, band) => {
    disk.platter.store.visit(band * disk.bandSectors, disk.bandSectors, (sector, run) =>
      extents.push({ sector, run }),
    );
    // Only appends can still be on their way to the platter.
    for (const write of disk.controller.unwrittenIn(band * disk.bandSectors, (band + 1) * disk.bandSectors))
      write.data.reduce((sector, run) => (extents.push({ sector, run }), sector + run.sectors), write.sector);
    return disk.writePointerOf(band);
  });
  return { shape: disk.shape, writePointers, extents };
}

/** Fills an empty disk of the same shape. */
export function loadContents(
  { platter, blockSectors }: EmulatedDisk,
  { writePointers, extents }: EdiContents,
): void {
  platter.state.writePointer.set(writePointers.map((block) => block * blockSectors));
  for (const { sector, run } of extents) {
    platter.store.writeRun(sector, run);
    platter.state.usedSectors[platter.geometry.bandOf(sector)] += run.sectors;
    if (run.content === Content.Destroyed) platter.state.destroyedSectors += run.sectors;
  }
}
