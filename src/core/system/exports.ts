// The files that a run's devices are exported as, and what to do with them.

import { SECTOR_BYTES } from '../base/units.ts';
import { LINUX_MIN_BUCKETS } from '../bcache/format/layout.ts';
import { contentsOfDisk } from '../disk/emulator/edi-contents.ts';
import { encodeEdi } from '../disk/emulator/edi-file.ts';
import { EmulatedDisk } from '../disk/emulator/emulated-disk.ts';
import { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import type { Image } from '../media/block-device.ts';
import { imagePieces, type SparseFile } from '../media/image-pieces.ts';
import type { Stack } from '../run/stack.ts';

export interface ExportedFile {
  name: string;
  description: string;
  /** Made only when it is asked for. */
  open(): SparseFile;
}

function rawFile(name: string, description: string, image: Image): ExportedFile {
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

export function exportedFiles({ images, disks, files, pool }: Stack): ExportedFile[] {
  if (pool)
    return pool.images.map(({ name, image }) => rawFile(`${name}.img`, 'A member of the pool', image));
  if (files)
    return [
      rawFile('shingledfs.img', 'The file system: its unshingled partition, and then its bands', disks[0]),
    ];
  const raw = [...images].map(([name, image]) =>
    rawFile(`${name}.img`, name === 'cache' ? 'The cache device' : 'The disk, as its host sees it', image),
  );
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

export function exportWarnings({ bcache, pool }: Stack): string[] {
  if (pool) return ['The format is SMR Lab’s own. Linux’s bcachefs does not read it.'];
  const buckets = bcache?.set.context.layout.buckets ?? Infinity;
  return buckets < LINUX_MIN_BUCKETS
    ? [`This cache has ${buckets} buckets, and Linux needs ${LINUX_MIN_BUCKETS}: it will refuse cache.img.`]
    : [];
}

/** Shell commands that use the files. */
export function exportCommands({ bcache, images, disks, files, pool }: Stack): string[] {
  if (pool) return [`smrlab fsck ${pool.images.map(({ name }) => `${name}.img`).join(' ')}`];
  if (files)
    return [
      'smrlab fsck shingledfs.img',
      'smrlab fs list shingledfs.img',
      'smrlab fs extract shingledfs.img files',
    ];
  if (!bcache)
    return disks.flatMap((disk, i) =>
      disk instanceof ZonedDisk
        ? `zbd report disk${i}_zone_info.dump`
        : disk instanceof EmulatedDisk
          ? `edidump disk${i}.edi`
          : [],
    );
  return [
    'sudo modprobe bcache',
    `for image in ${[...images.keys()].map((name) => `${name}.img`).join(' ')}; do`,
    '  sudo losetup --find --show "$image" | sudo tee /sys/fs/bcache/register',
    'done',
    'ls /dev/bcache*',
  ];
}
