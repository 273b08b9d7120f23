// ShingledFS in the worker.

import type { FileStack } from '../../core/shingledfs/stack.ts';
import { selectedBandOf } from '../inspect/inspect-band.ts';
import type { WorkerSystem } from '../system/system.ts';
import { filesView, type FilesView } from './files.ts';
import { inspectFile, inspectFileBand } from './inspect-file.ts';

export interface ShingledFsView extends Pick<FilesView, 'cache' | 'descriptors' | 'copies'> {
  name: 'shingledfs';
}

export interface ShingledFsPicture {
  name: 'shingledfs';
}

export const SHINGLEDFS_WORKER: WorkerSystem<FileStack, ShingledFsView, ShingledFsPicture> = {
  name: 'shingledfs',
  view({ fs }, { folder }) {
    const { cache, descriptors, copies } = filesView(fs, folder);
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
  files: ({ fs }, folder) => filesView(fs, folder),
};
