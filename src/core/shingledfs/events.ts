// What ShingledFS reports, besides the events that every system has.

import type { TopicTable } from '../base/event-topics.ts';
import type { DiskEvent } from '../base/events.ts';
import type { World } from '../base/world.ts';

export type FsEvent =
  | { type: 'file-loaded' | 'file-stored' | 'file-evicted'; ino: number; path: string; bytes: number }
  | { type: 'stale-read'; ino: number; path: string; isCached: boolean };

export type FsWorld = World<DiskEvent | FsEvent>;

export const FS_TOPICS: TopicTable<FsEvent> = {
  'file-loaded': 'files',
  'file-stored': 'files',
  'file-evicted': 'files',
  'stale-read': 'always',
};
