// The terms that this system adds to the glossary.

import type { Glossary } from '../classroom/terms.ts';

export const glossary: Glossary = {
  ShingledFS: 'A file system for shingled disks. It appends each file to a band as a whole.',
  'buffer cache': 'The host’s memory in which ShingledFS keeps whole files while they are open.',
  FUSE: 'Linux’s way of running a file system as an ordinary program.',
  'page cache': 'The memory in which Linux keeps copies of recently used parts of files.',
};
