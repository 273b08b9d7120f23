// Projects in IndexedDB. A project is a run: its state, its images in chunks, and the user's files that it reads.
// docs/formats.md lists the keys.

import { promisifyRequest } from 'idb-keyval';
import { InputError } from '../core/base/errors.ts';
import type { Story } from '../core/debug/story.ts';
import type { UploadedFile } from '../core/files/uploaded-file.ts';
import type { Part } from '../core/media/image-parts.ts';
import type { Checkpoint, SimulationState } from '../core/run/state.ts';
import { get, under, type Database } from './database.ts';
import { migrateRun, PROJECT_VERSION } from './migrate.ts';
import type { StoredSources } from './stored-sources.ts';
import { loadPacked, tracesInUse } from './trace-store.ts';
import { loadUploads, saveUploads } from './uploads.ts';

export const MAX_NAME_LENGTH = 100;

export interface ProjectInfo {
  version: number;
  id: string;
  name: string;
  /** The preset that it began as. */
  preset: string;
  /** Counts saves. It tells a tab that another has saved in between, and 0 means never saved. */
  revision: number;
  savedAtMs: number;
  requestsDone: number;
  requests: number | null;
}

export interface Project {
  info: ProjectInfo;
  checkpoint: Checkpoint;
  story: Story;
  sources: StoredSources;
}

/** What has changed since the last save: the whole state, and the changed chunks of each image. */
export interface ProjectChanges extends Checkpoint {
  story: Story;
  /** The story itself is without their files. */
  uploads?: Map<string, UploadedFile[]>;
  /** Present when the run has started afresh or been rewound. All older chunks go, and these are its sources. */
  restart?: StoredSources;
}

export class Overtaken extends InputError {}

function checkedName(text: string): string {
  const name = text.trim();
  if (name === '') throw new InputError('A project needs a name.');
  if (name.length > MAX_NAME_LENGTH)
    throw new InputError(`A name may have at most ${MAX_NAME_LENGTH} characters.`);
  return name;
}

/** Its name is made different from those of `others`. */
export function newProjectInfo(wantedName: string, preset: string, others: ProjectInfo[]): ProjectInfo {
  const base = checkedName(wantedName.trim().slice(0, MAX_NAME_LENGTH));
  let name = base;
  for (let n = 2; others.some((other) => other.name === name); n++)
    name = `${base.slice(0, MAX_NAME_LENGTH - 8)} (${n})`;
  const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
  return {
    version: PROJECT_VERSION,
    id,
    name,
    preset,
    revision: 0,
    savedAtMs: 0,
    requestsDone: 0,
    requests: 0,
  };
}

async function existingInfo(store: IDBObjectStore, id: string): Promise<ProjectInfo> {
  const info = await get<ProjectInfo>(store, ['info', id]);
  if (!info) throw new InputError('This project has been deleted.');
  if (info.version > PROJECT_VERSION)
    throw new InputError(`“${info.name}” was saved by a newer SMR Lab, and has been left as it is.`);
  return info;
}

export class Projects {
  constructor(private readonly database: Database) {}

  /** Most recently saved first. */
  async list(): Promise<ProjectInfo[]> {
    const all = await this.database.transact('readonly', (store) =>
      promisifyRequest(store.getAll(under('info')) as IDBRequest<ProjectInfo[]>),
    );
    return all.sort((a, b) => b.savedAtMs - a.savedAtMs);
  }

  lastOpened(): Promise<string | undefined> {
    return this.database.transact('readonly', (store) => get<string>(store, 'last-opened'));
  }

  markOpened(id: string): Promise<void> {
    return this.database.transact('readwrite', (store) => void store.put(id, 'last-opened'));
  }

  /** One transaction. Returns the info as it is now stored. */
  save(info: ProjectInfo, changes: ProjectChanges): Promise<ProjectInfo> {
    const { id } = info;
    return this.database.transact('readwrite', async (store) => {
      const stored = info.revision > 0 ? await existingInfo(store, id) : info;
      // Chunks from two tabs would make an image that never existed.
      if (stored.revision !== info.revision) throw new Overtaken('Another tab has saved this project since.');
      if (changes.uploads) await saveUploads(store, id, changes.uploads);
      if (changes.restart) {
        store.delete(under('chunk', id));
        const { trace, images } = changes.restart;
        if (info.revision === 0)
          store.put({ images, trace: trace && { ...trace, packed: null } }, ['sources', id]);
      }
      for (const [image, chunks] of changes.images) {
        for (const [index, chunk] of chunks) {
          if (chunk.runs.length > 0) store.put(chunk, ['chunk', id, image, index]);
          else store.delete(['chunk', id, image, index]);
        }
      }
      const saved = {
        ...info,
        version: PROJECT_VERSION,
        name: stored.name,
        revision: info.revision + 1,
        savedAtMs: Date.now(),
      };
      store.put(changes.state, ['state', id]);
      store.put(changes.story, ['story', id]);
      store.put(saved, ['info', id]);
      return saved;
    });
  }

  load(id: string): Promise<Project> {
    return this.database.transact('readonly', async (store) => {
      const info = await existingInfo(store, id);
      const [state, story, sources, keys, chunks] = await Promise.all([
        get<SimulationState>(store, ['state', id]),
        get<Story>(store, ['story', id]),
        get<StoredSources>(store, ['sources', id]),
        promisifyRequest(store.getAllKeys(under('chunk', id))),
        promisifyRequest(store.getAll(under('chunk', id)) as IDBRequest<Part[]>),
      ]);
      if (!state || !story || !sources) throw new InputError(`“${info.name}” has no saved state.`);
      migrateRun({ state, story }, info.version);
      await loadUploads(store, id, story);
      if (sources.trace) sources.trace.packed = await loadPacked(store, sources.trace.id);
      const images: Checkpoint['images'] = new Map();
      (keys as [string, string, string, number][]).forEach(([, , image, index], i) => {
        images.set(image, (images.get(image) ?? new Map<number, Part>()).set(index, chunks[i]));
      });
      return { info, checkpoint: { state, images }, story, sources };
    });
  }

  async rename(id: string, name: string): Promise<void> {
    if ((await this.list()).some((other) => other.id !== id && other.name === name.trim()))
      throw new InputError('Another project has that name.');
    return this.database.transact('readwrite', async (store) => {
      store.put({ ...(await existingInfo(store, id)), name: checkedName(name) }, ['info', id]);
    });
  }

  remove(id: string): Promise<void> {
    return this.database.transact('readwrite', async (store) => {
      const trace = (await get<StoredSources>(store, ['sources', id]))?.trace;
      for (const kind of ['info', 'state', 'story', 'sources', 'chunk', 'upload'])
        store.delete(under(kind, id));
      // Variants of one run share its trace.
      if (trace && !(await tracesInUse(store)).has(trace.id)) store.delete(under('trace', trace.id));
    });
  }
}
