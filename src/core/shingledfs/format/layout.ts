// Where everything lies on the disk, and the superblock that says so. docs/shingledfs-format.md has the bytes.
//
//   unshingled:  superblock | journal | inode bitmap | inode list | entry list | band bitmap | band table | band log
//   shingled:    bands of 4 KiB blocks of file data

import { sameBytes, viewOf } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { encodeUtf8 } from '../../base/text.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { BITS_IN_A_SECTOR, isSealed, RECORDS_IN_A_SECTOR, seal } from './records.ts';

export const FS_VERSION = 1;
export const BLOCK_BYTES = 4096;
export const BLOCK_SECTORS = BLOCK_BYTES / SECTOR_BYTES;
export const ROOT_INO = 1;
export const JOURNAL_SECTOR = 1;
export const JOURNAL_SECTORS = 4096;
export const LIMITS = { inodes: [16, 1 << 19], dataBands: [4, 1 << 20], blocksPerBand: [1, 1 << 18] };
/** A block's address is 32 bits. */
export const MAX_BLOCKS = 0x8000_0000;

const MAGIC = encodeUtf8('SMRLabFS');

export interface Shape {
  /** Inode 0 is never used. */
  inodes: number;
  dataBands: number;
  blocksPerBand: number;
  /** On a conventional disk, for comparison. */
  isInPlace: boolean;
}

/** Tables are known by their first sectors. Bands are numbered along the whole disk, the partition's included. */
export interface Layout extends Shape {
  entries: number;
  inodeBitmap: number;
  inodeList: number;
  entryList: number;
  bandBitmap: number;
  bandTable: number;
  bandLog: number;
  logSectorsPerBand: number;
  endSector: number;
  firstBand: number;
  bands: number;
  bandSectors: number;
}

export function layoutOf(shape: Shape): Layout {
  const { inodes, dataBands, blocksPerBand } = shape;
  const entries = 2 * inodes;
  const logSectorsPerBand = Math.ceil(blocksPerBand / RECORDS_IN_A_SECTOR);
  let endSector = JOURNAL_SECTOR + JOURNAL_SECTORS;
  const take = (sectors: number): number => (endSector += Math.ceil(sectors)) - Math.ceil(sectors);
  const tables = {
    inodeBitmap: take(inodes / BITS_IN_A_SECTOR),
    inodeList: take(inodes),
    entryList: take(entries),
    bandBitmap: take(dataBands / BITS_IN_A_SECTOR),
    bandTable: take(dataBands / RECORDS_IN_A_SECTOR),
    bandLog: take(dataBands * logSectorsPerBand),
  };
  const bandSectors = blocksPerBand * BLOCK_SECTORS;
  const firstBand = Math.ceil(endSector / bandSectors);
  return {
    ...shape,
    ...tables,
    entries,
    logSectorsPerBand,
    endSector,
    firstBand,
    bands: firstBand + dataBands,
    bandSectors,
  };
}

/** The sector, and the place in it, of the band log's record for the extent that starts at a block. */
export function logPlaceOf(
  { bandLog, logSectorsPerBand, blocksPerBand, firstBand }: Layout,
  block: number,
): [sector: number, index: number] {
  const [band, offset] = [Math.floor(block / blocksPerBand), block % blocksPerBand];
  return [
    bandLog + (band - firstBand) * logSectorsPerBand + Math.floor(offset / RECORDS_IN_A_SECTOR),
    offset % RECORDS_IN_A_SECTOR,
  ];
}

export function encodeSuperblock({ inodes, dataBands, blocksPerBand, isInPlace }: Shape): Uint8Array {
  const bytes = new Uint8Array(SECTOR_BYTES);
  bytes.set(MAGIC);
  [FS_VERSION, Number(isInPlace), inodes, dataBands, blocksPerBand].forEach((value, i) =>
    viewOf(bytes).setUint32(8 + 4 * i, value, true),
  );
  return seal(bytes);
}

export function isShingledFs(image: Image): boolean {
  return image.sizeSectors > 0 && sameBytes(peekBytes(image, 0, 1).subarray(0, MAGIC.length), MAGIC);
}

export function readLayout(image: Image): Layout {
  if (!isShingledFs(image)) throw new InputError('it is not a ShingledFS image');
  const bytes = peekBytes(image, 0, 1);
  const [version, flags, inodes, dataBands, blocksPerBand] = [0, 1, 2, 3, 4].map((i) =>
    viewOf(bytes).getUint32(8 + 4 * i, true),
  );
  const fault = (check: string): ImageError => new ImageError('Superblock', 0, check);
  if (!isSealed(bytes)) throw fault('its checksum is wrong');
  if (version !== FS_VERSION)
    throw new InputError(
      `its ShingledFS version is ${version}, and this release of SMR Lab reads version ${FS_VERSION}`,
    );
  const shape = { inodes, dataBands, blocksPerBand, isInPlace: flags === 1 };
  for (const [name, [least, most]] of Object.entries(LIMITS)) {
    const value = shape[name as keyof typeof LIMITS];
    if (value < least || value > most)
      throw fault(`${name} is ${value}, and must be from ${least} to ${most}`);
  }
  const layout = layoutOf(shape);
  if (flags > 1 || layout.bands * blocksPerBand > MAX_BLOCKS)
    throw fault('its flags or its size are not possible');
  const sectors = layout.bands * layout.bandSectors;
  if (image.sizeSectors < sectors)
    throw fault(
      `it describes ${sectors * SECTOR_BYTES} bytes, and the image has only ${image.sizeSectors * SECTOR_BYTES}`,
    );
  return layout;
}
