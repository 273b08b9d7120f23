// The files that a run's devices are exported as, and what to do with them.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Disk } from '../disk/disk.ts';
import { contentsOfDisk } from '../disk/emulator/edi-contents.ts';
import { encodeEdi } from '../disk/emulator/edi-file.ts';
import { EmulatedDisk } from '../disk/emulator/emulated-disk.ts';
import { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import type { Image } from '../media/block-device.ts';
import { imagePieces, type SparseFile } from '../media/image-pieces.ts';

export interface ExportedFile {
  name: string;
  description: string;
  /** Made only when it is asked for. */
  open(): SparseFile;
}

export interface Exports {
  files: ExportedFile[];
  warnings: string[];
  /** Shell commands that use the files. */
  commands: string[];
}

export function rawFile(name: string, description: string, image: Image): ExportedFile {
  return {
    name,
    description,
    open: () => ({ sizeBytes: image.sizeSectors * SECTOR_BYTES, pieces: () => imagePieces(image) }),
  };
}

function plainFile(name: string, description: string, encode: () => Uint8Array[]): ExportedFile {
  function open(): SparseFile {
    let sizeBytes = 0;
    const pieces = encode().map((bytes) => ({
      offsetBytes: (sizeBytes += bytes.length) - bytes.length,
      length: bytes.length,
      bytes: () => bytes,
    }));
    return { sizeBytes, pieces: () => pieces };
  }
  return { name, description, open };
}

/** Each disk as its host sees it, as PREFIX0.img and so on, and then in any format of its own. */
export function diskFiles(disks: Disk[], prefix: string): ExportedFile[] {
  const raw = disks.map((disk, i) => rawFile(`${prefix}${i}.img`, 'The disk, as its host sees it', disk));
  const own = disks.flatMap((disk, i) => {
    if (disk instanceof EmulatedDisk)
      return [
        plainFile(`disk${i}.edi`, 'The emulated disk, with its write pointers', () =>
          encodeEdi(contentsOfDisk(disk)),
        ),
      ];
    if (!(disk instanceof ZonedDisk)) return [];
    return [
      plainFile(`disk${i}_zone_info.dump`, 'The zones, as a libzbd dump', () => [disk.zbdZoneInfo()]),
      rawFile(`disk${i}_zone_data.dump`, 'The data of that dump', disk),
    ];
  });
  return [...raw, ...own];
}
