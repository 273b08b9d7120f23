// What version 1 of each format wrote. The samples never change.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeAssignment, decodeAssignmentLink, editionOf, forStudents } from './assignment-file.ts';
import { decodeHandIn } from './hand-in.ts';
import { marksOf } from './testing/in-process.ts';

const sample = (name) => gunzipSync(readFileSync(`e2e/samples/v1/${name}.json.gz`));

test('a link of version 1 opens its assignment', () => {
  const link = readFileSync('e2e/samples/v1/assignment-link.txt', 'utf8').trim().replace(/^.*=/, '');
  expect(decodeAssignmentLink(link)).toEqual(forStudents(decodeAssignment(sample('assignment'))));
});

test('a hand-in of version 1 gets the mark that it had', async () => {
  const assignment = decodeAssignment(sample('assignment'));
  expect(decodeHandIn(sample('hand-in')).assignment.edition).toBe(editionOf(assignment));
  expect(await marksOf(assignment, { a: sample('hand-in') })).toMatchObject([
    { student: { name: 'Zoë Müller', id: 's1815' }, status: 'marked', points: 10, notes: [] },
  ]);
});
