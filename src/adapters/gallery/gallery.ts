// The gallery: published policies, written as a user would write them. The page loads it only when it is opened.

import { InputError, quote } from '../../core/base/errors.ts';
import { CACHE_ENTRIES } from './cache-entries.ts';
import type { GalleryEntry } from './entry.ts';
import { PLACEMENT_ENTRIES } from './placement-entries.ts';

export const GALLERY: GalleryEntry[] = [...PLACEMENT_ENTRIES, ...CACHE_ENTRIES];

const PREFIX = 'gallery:';

export function galleryEntryNamed(name: string): GalleryEntry {
  const entry = GALLERY.find((each) => each.name === name);
  if (entry) return entry;
  const names = GALLERY.map((each) => each.name).join(', ');
  throw new InputError(`the gallery has no policy ${quote(name)}; it has ${names}`);
}

/** The source that `gallery:NAME` stands for, or null for any other text. */
export function gallerySourceOf(text: string): string | null {
  return text.startsWith(PREFIX) ? galleryEntryNamed(text.slice(PREFIX.length)).source : null;
}
