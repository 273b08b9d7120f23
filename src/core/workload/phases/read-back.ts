// The writes that a verifying stream has yet to read back, oldest first. Writes that follow one another are kept as
// one run, so a sequential pass over a whole disk needs four numbers.

import type { Unchecked, Wish } from './pass-cursor.ts';

const FIELDS = 4;

export function noteWritten(unchecked: Unchecked, { file, offset, bytes }: Wish): void {
  const { runs, head } = unchecked;
  const last = runs.length - FIELDS;
  const follows =
    last >= head &&
    runs[last] === file &&
    runs[last + 2] === bytes &&
    runs[last + 1] + bytes * runs[last + 3] === offset;
  if (follows) runs[last + 3]++;
  else runs.push(file, offset, bytes, 1);
  unchecked.count++;
}

export function takeCheck(unchecked: Unchecked): Wish | null {
  const { runs, head } = unchecked;
  if (unchecked.count === 0) return null;
  const [file, offset, bytes] = runs.slice(head, head + FIELDS);
  runs[head + 1] += bytes;
  if (--runs[head + 3] === 0) unchecked.head += FIELDS;
  unchecked.count--;
  if (2 * unchecked.head >= runs.length) {
    runs.splice(0, unchecked.head);
    unchecked.head = 0;
  }
  return { operation: 'read', file, offset, bytes, isCheck: true };
}

/** As fio does where writes may overlap, or go to several files: the reads go in the order of their offsets, and leave out what was overwritten. */
export function dropOverwritten(unchecked: Unchecked): void {
  const all: (Wish & { age: number })[] = [];
  for (let check; (check = takeCheck(unchecked));) all.push({ ...check, age: all.length });
  all.sort((a, b) => a.file - b.file || a.offset - b.offset || a.age - b.age);
  const kept: typeof all = [];
  for (const write of all) {
    const last = kept.at(-1);
    const overlaps = last?.file === write.file && last.offset + last.bytes > write.offset;
    if (!overlaps) kept.push(write);
    else if (last.age < write.age) kept[kept.length - 1] = write;
  }
  for (const write of kept) noteWritten(unchecked, write);
}
