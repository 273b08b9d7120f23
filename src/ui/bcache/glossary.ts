// The terms that this system adds to the glossary.

import type { Glossary } from '../classroom/terms.ts';

export const glossary: Glossary = {
  bcache: 'A part of Linux that uses a small, fast SSD as a cache for a large, slow disk.',
  bypass: 'To go straight to the disk, and leave no copy in the cache.',
  bset: 'A sorted set of keys that was appended to a btree node with one write.',
  pin: 'A leaf pins a journal entry while the entry has keys that the leaf has not saved. The entry must be kept.',
  GC: 'Garbage collection: a walk through all the keys, which finds out which buckets are still needed.',
  priority: 'A bucket’s number for how recently it was used. It sinks with time, and a hit raises it again.',
  'cache mode': 'The setting that says whether a write goes to the SSD, to the disk, or to both.',
  writearound: 'The cache mode in which writes go only to the disk.',
  writeback: 'The cache mode in which writes go to the SSD at first. Also, their later copying to the disk.',
  writethrough: 'The cache mode in which a write goes to both the SSD and the disk.',
  detach: 'To part a disk from its cache, after all of its dirty data has been copied to it.',
  sysfs: 'A folder in which Linux shows settings and figures as small files.',
  'flash-only volume': 'A volume that lives on the SSD alone, with no disk behind it.',
};
