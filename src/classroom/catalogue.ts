// The lessons and the cases that come with SMR Lab. A file is named for its place in the list, and then for itself.

import { InputError, quote } from '../core/base/errors.ts';
import { encodeUtf8 } from '../core/base/text.ts';
import { decodeLesson } from './lesson-file.ts';

const FILES = import.meta.glob<string>('./{lessons,cases}/*.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The parts of the course, each under the name of its first lesson. */
const PARTS: Record<string, string | undefined> = {
  disk: 'Hard disks',
  shingles: 'Shingled disks',
  cache: 'Caches and bcache',
  fragmented: 'Problems that real users have met',
};

export interface Listed {
  name: string;
  part: string;
  isCase: boolean;
  title: string;
  summary: string;
  /** Its file. */
  source: string;
}

/** In the order of the course: the lessons, and then the cases. */
export function catalogue(): Listed[] {
  const isCase = (path: string): boolean => path.includes('/cases/');
  const files = Object.entries(FILES).sort(([a], [b]) => Number(isCase(a)) - Number(isCase(b)));
  let part = '';
  return files.map(([path, source]) => {
    const { title, summary = '' } = decodeLesson(encodeUtf8(source));
    const name = path.replace(/^.*\/\d+-|\.json$/g, '');
    part = PARTS[name] ?? part;
    return { name, part, isCase: isCase(path), title, summary, source };
  });
}

export function lessonFileNamed(name: string): Uint8Array {
  const all = catalogue();
  const found = all.find((each) => each.name === name);
  if (found) return encodeUtf8(found.source);
  throw new InputError(`${quote(name)} is none of ${all.map((each) => each.name).join(', ')}`);
}
