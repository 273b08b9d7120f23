// A story is stored whole at every save. The files that were uploaded in it are large, so each upload is
// stored once, apart from it.

import { promisifyRequest } from 'idb-keyval';
import { InputError } from '../core/base/errors.ts';
import type { Story, Upload } from '../core/debug/story.ts';
import type { UploadedFile } from '../core/files/uploaded-file.ts';
import { get, under } from './database.ts';

function uploadsOf({ branches }: Story): Upload[] {
  return branches.flatMap(({ acts }) => acts.flatMap(({ act }) => ('upload' in act ? act : [])));
}

/** The story without the files, and the files by upload. */
export function splitStory(story: Story): { story: Story; uploads: Map<string, UploadedFile[]> } {
  const branches = story.branches.map((branch) => ({
    ...branch,
    acts: branch.acts.map((each) =>
      'upload' in each.act ? { ...each, act: { ...each.act, files: [] } } : each,
    ),
  }));
  return {
    story: { ...story, branches },
    uploads: new Map(uploadsOf(story).map(({ upload, files }) => [upload, files])),
  };
}

/** Stores those that are new, and deletes those that no branch has any more. */
export async function saveUploads(
  store: IDBObjectStore,
  project: string,
  uploads: Map<string, UploadedFile[]>,
): Promise<void> {
  const keys = (await promisifyRequest(store.getAllKeys(under('upload', project)))) as string[][];
  const stored = new Set(keys.map(([, , id]) => id));
  for (const id of stored) if (!uploads.has(id)) store.delete(['upload', project, id]);
  for (const [id, files] of uploads) if (!stored.has(id)) store.put(files, ['upload', project, id]);
}

/** Puts the files back into a story that has just been read. */
export async function loadUploads(store: IDBObjectStore, project: string, story: Story): Promise<void> {
  const read = new Map<string, UploadedFile[]>();
  for (const act of uploadsOf(story)) {
    const files = read.get(act.upload) ?? (await get<UploadedFile[]>(store, ['upload', project, act.upload]));
    if (!files) throw new InputError('Files that were uploaded to this project are missing from storage.');
    read.set(act.upload, (act.files = files));
  }
}
