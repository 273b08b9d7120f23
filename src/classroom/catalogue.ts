// The lessons and the cases that come with SMR Lab. A file is named for its place in the list, and then for itself.

import { InputError, quote } from '../core/base/errors.ts';
import { encodeUtf8 } from '../core/base/text.ts';
import { decodeLesson } from './lesson-file.ts';

const FILES = import.meta.glob<string>('./{lessons,cases}/*.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export interface Listed {
  name: string;
  isCase: boolean;
  title: string;
  summary: string;
  /** Its file. */
  source: string;
}

export function catalogue(): Listed[] {
  return Object.entries(FILES).map(([path, source]) => {
    const { title, summary = '' } = decodeLesson(encodeUtf8(source));
    return {
      name: path.replace(/^.*\/\d+-|\.json$/g, ''),
      isCase: path.includes('/cases/'),
      title,
      summary,
      source,
    };
  });
}

export function lessonFileNamed(name: string): Uint8Array {
  const all = catalogue();
  const found = all.find((each) => each.name === name);
  if (found) return encodeUtf8(found.source);
  throw new InputError(`${quote(name)} is none of ${all.map((each) => each.name).join(', ')}`);
}
