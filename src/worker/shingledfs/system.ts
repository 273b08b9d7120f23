// ShingledFS in the worker.

import type { FileStack } from '../../core/shingledfs/stack.ts';
import { selectedBandOf } from '../inspect/inspect-band.ts';
import { DISK_LOCATOR, type DiskPlace } from '../questions/disk-locator.ts';
import { CLEANING } from '../system/narrated-work.ts';
import type { SectorLocator } from '../system/questions.ts';
import type { WorkerSystem } from '../system/system.ts';
import { filesView, type FilesView } from './files.ts';
import { inspectFile, inspectFileBand } from './inspect-file.ts';
import { storedPlaceOf } from './stored-place.ts';

export interface ShingledFsView extends Pick<FilesView, 'cache' | 'descriptors' | 'copies'> {
  name: 'shingledfs';
}

export interface ShingledFsPicture {
  name: 'shingledfs';
}

/** A sector of the volume is a part of a file, so it is in the band that holds that part. */
const LOCATOR: SectorLocator<FileStack, DiskPlace> = {
  ...DISK_LOCATOR,
  find: (stack, _volume, sector) => storedPlaceOf(stack, sector),
};

export const SHINGLEDFS_WORKER: WorkerSystem<FileStack, ShingledFsView, ShingledFsPicture> = {
  name: 'shingledfs',
  view({ fs }) {
    const { cache, descriptors, copies } = filesView(fs);
    return { name: 'shingledfs', cache, descriptors, copies };
  },
  picture: () => ({ name: 'shingledfs' }),
  inspect(stack, selection, shownDisk) {
    const { fs, volume } = stack;
    if (selection.kind === 'file') return inspectFile(fs, selection.path);
    if (selection.kind === 'sector') return inspectFile(fs, volume.pathAt(selection.sector));
    const band = selectedBandOf(stack, selection, shownDisk);
    return band === null ? null : inspectFileBand(fs, band);
  },
  questions: { sectors: LOCATOR, loadGuide: async () => (await import('./guide.ts')).fileGuide },
  narrated: [CLEANING],
};
