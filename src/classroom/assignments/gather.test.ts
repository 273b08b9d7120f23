import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeAssignment, forStudents } from './assignment-file.ts';
import { honestHandIn, smallAssignment, studentOf, zipOf } from './testing/class.ts';
import { gatherFrom } from './testing/in-process.ts';

const assignment = smallAssignment();
const work = (i) => honestHandIn(assignment, i);
const listOf = async (files) =>
  (await gatherFrom(files)).found.map(({ path, handIn, reason }) => [path, handIn?.student.id ?? reason]);

/** With these bytes in the place of those, in the members' headers and in the directory. */
const patched = (zip, from, to) =>
  Buffer.from(Buffer.from(zip).toString('latin1').replaceAll(from, to), 'latin1');

test('hand-ins are found in folders and in zips inside zips, and a computer’s clutter is passed over', async () => {
  const zip = zipOf({
    'class/': '',
    'class\\a\\no extension': work(0),
    'class/b.zip': zipOf({ 'b.json': work(1), '__MACOSX/._b.json': 'x' }),
    'class/.DS_Store': 'x',
    'class/essay.docx': zipOf({ 'word/document.xml': 'x' }),
    'class/task.json': encodeAssignment(forStudents(assignment)),
  });
  expect(
    await listOf({
      'all.zip': zip,
      'Thumbs.db': 'x',
      'c.txt': Buffer.from(`\ufeff${work(2)}`, 'utf16le'),
      empty: '',
    }),
  ).toEqual([
    ['all.zip/class/a/no extension', studentOf(0).id],
    ['all.zip/class/b.zip/b.json', studentOf(1).id],
    ['all.zip/class/essay.docx', 'It is not a hand-in that SMR Lab saved.'],
    ['all.zip/class/task.json', 'It is the assignment itself, and not a hand-in.'],
    ['c.txt', studentOf(2).id],
    ['empty', 'The file is empty.'],
  ]);
});

test('names are read in UTF-8 with or without its flag and in the old code page, and one name can occur twice', async () => {
  let zip = zipOf({
    'AA.json': work(0),
    'M?ller.json': work(1),
    '李娜.json': work(2),
    same1: work(3),
    same2: work(4),
  });
  zip = patched(patched(patched(zip, 'AA.json', '\xc3\xa9.json'), 'M?ller', 'M\x81ller'), 'same2', 'same1');
  expect((await listOf({ z: zip })).map(([path]) => path)).toEqual([
    'z/Müller.json',
    'z/same1',
    'z/same1',
    'z/é.json',
    'z/李娜.json',
  ]);
});

test('a damaged member, a bomb and an endless nest each cost only themselves', async () => {
  const lying = Buffer.from(zipOf({ 'lie.json': new Uint8Array(20_000_000) }));
  lying.writeUInt32LE(100, lying.lastIndexOf('PK\x01\x02') + 24);
  const nest = [1, 2, 3, 4].reduce((inner) => zipOf({ 'n.zip': inner }), zipOf({ 'deep.json': work(9) }));
  const zip = Buffer.from(
    zipOf({
      'a.json': work(0),
      'b.json': work(1),
      'big.json': new Uint8Array(2_000_000),
      'cut.zip': nest.subarray(0, 99),
      'lying.zip': lying,
      'n.zip': nest,
    }),
  );
  zip.fill(0xff, 40, 60);
  expect(await listOf({ z: zip })).toEqual([
    ['z/a.json', expect.stringContaining('cannot be unpacked')],
    ['z/b.json', studentOf(1).id],
    ['z/big.json', 'It holds 1.91 MiB, and a hand-in has at most 512 KiB.'],
    ['z/cut.zip', expect.stringContaining('damaged zip')],
    ['z/lying.zip/lie.json', 'It is not a hand-in that SMR Lab saved.'],
    ['z/n.zip/n.zip/n.zip', 'It is a zip file inside 3 others.'],
  ]);
});

test('a teacher’s file is taken from beside the hand-ins, but never from a student’s zip', async () => {
  const text = encodeAssignment(assignment);
  expect(await gatherFrom({ 'mine.json': text })).toEqual({ found: [], teachersFiles: [assignment] });
  expect((await gatherFrom({ 'a.zip': zipOf({ 'forged.json': text }) })).teachersFiles).toEqual([]);
});

test('an archive of another kind says so, and is not taken for the first hand-in in it', async () => {
  const tar = 'a.json'.padEnd(257, '\0') + 'ustar'.padEnd(255, '\0') + work(0);
  const { found } = await gatherFrom({ tar, gz: gzipSync(work(1)), z: zipOf({ rar: 'Rar!\x1a\x07' }) });
  expect(found).toMatchObject(
    Array(3).fill({ student: null, reason: expect.stringContaining('not a zip file') }),
  );
});

test('a name is spelled alike, whether its accents came as letters or as marks of their own', async () => {
  const { found } = await gatherFrom({ a: work(1).normalize('NFD') });
  expect(found[0].handIn.student.name).toBe('Bj\u00f6rn M\u00fcller');
});
