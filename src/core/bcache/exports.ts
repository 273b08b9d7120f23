// The files that a cache set is exported as, and how to give them to Linux.

import type { Disk } from '../disk/disk.ts';
import type { Image } from '../media/block-device.ts';
import { diskFiles, rawFile, type Exports } from '../system/exports.ts';
import { Bcache } from './bcache.ts';
import { LINUX_MIN_BUCKETS } from './format/layout.ts';

export function exportsOfSet({ set }: Bcache, ssd: Image, disks: Disk[]): Exports {
  const { buckets } = set.context.layout;
  const images = ['cache.img', ...disks.map((_, i) => `backing${i}.img`)];
  return {
    files: [rawFile('cache.img', 'The cache device', ssd), ...diskFiles(disks, 'backing')],
    warnings:
      buckets < LINUX_MIN_BUCKETS
        ? [
            `This cache has ${buckets} buckets, and Linux needs ${LINUX_MIN_BUCKETS}: it will refuse cache.img.`,
          ]
        : [],
    commands: [
      'sudo modprobe bcache',
      `for image in ${images.join(' ')}; do`,
      '  sudo losetup --find --show "$image" | sudo tee /sys/fs/bcache/register',
      'done',
      'ls /dev/bcache*',
    ],
  };
}
