// ShingledFS in the worker.

import type { FileStack } from '../../core/shingledfs/stack.ts';
import type { WorkerSystem } from '../system/system.ts';
import { filesView, type FilesView } from './files.ts';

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
  files: ({ fs }, folder) => filesView(fs, folder),
};
