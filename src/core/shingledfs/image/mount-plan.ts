// The settings of a run that has a given ShingledFS on its disk, and no workload.

import type { Image } from '../../media/block-device.ts';
import type { MountPlan } from '../../system/images.ts';
import type { Changes } from '../../system/scenario.ts';
import { BLOCK_BYTES, isShingledFs, readLayout, type Shape } from '../format/layout.ts';

export function settingsOfShape({ inodes, dataBands, blocksPerBand, isInPlace }: Shape): Changes {
  return {
    'disk.kind': isInPlace ? 'conventional' : 'strict-append',
    'disk.band_size': String(blocksPerBand * BLOCK_BYTES),
    'disk.bands': String(dataBands),
    // The image has these bands and no more, however many streams a placement has.
    'disk.room': 'per-stream',
    'fs.inodes': String(inodes),
    'fs.file_size': '4k',
  };
}

export function planMount(images: Image[]): MountPlan {
  const image = images.find(isShingledFs) ?? images[0];
  const layout = readLayout(image);
  return {
    settings: settingsOfShape(layout),
    devices: [{ store: 'disk0', image, sectors: layout.bands * layout.bandSectors }],
  };
}
