import { expect, test, vi } from 'vitest';
import { catalogue } from '../../classroom/catalogue.ts';
import { markedTerms, splitAtMarks } from '../../classroom/marks.ts';
import { GLOSSARY } from './glossary.ts';
import { Terms } from './terms.ts';

// The systems' panels reach the worker through this file, and Node has no Worker.
vi.mock('../store/actions.ts', () => ({}));

const terms = new Terms(GLOSSARY);

/** All that a student reads, in the order of reading. Titles are left out, since they name what is to come. */
const TEXTS = catalogue().flatMap(({ name, source }) => {
  const { aim, steps, recap } = JSON.parse(source);
  const ofStep = ({
    text,
    choices = [],
    then,
    experiment: { goal, controls = [], measures = [], missed = [], reached } = {},
  }) => [
    text,
    ...choices.map((choice) => choice.text),
    ...choices.map((choice) => choice.why),
    then,
    goal,
    ...controls.flatMap(({ label, options }) => [label, ...options.map(([shown]) => shown)]),
    ...measures.map(([label]) => label),
    ...missed.map((each) => each.text),
    reached,
  ];
  return [[aim], ...steps.map(ofStep), recap].flatMap((texts, step) =>
    texts.filter(Boolean).map((text) => ({ place: `${name} ${step}`, text: text.replace(/\{.*?\}/g, '1') })),
  );
});

function unexplained(texts) {
  const known = new Set();
  return texts.flatMap(({ place, text }) =>
    splitAtMarks(text).flatMap((part, i) => {
      if (i % 2 === 1) return (known.add(terms.find(part)), []);
      const used = terms.split(part).filter((word, j) => j % 2 === 1 && !known.has(terms.find(word)));
      return used.map((word) => `${place}: ${word}`);
    }),
  );
}

test('every term that the course marks is in the glossary', () => {
  const marked = TEXTS.flatMap(({ text }) => markedTerms(text));
  expect(marked.length).toBeGreaterThan(50);
  expect(marked.filter((word) => !terms.find(word))).toEqual([]);
});

test('the course uses no term of the glossary before the place where it explains it', () => {
  expect(unexplained([{ place: 'x', text: 'Buckets have [[keys]]. A key is small.' }])).toEqual([
    'x: Buckets',
  ]);
  expect(unexplained(TEXTS)).toEqual([]);
});

test('a term is found in the plural and in any case, and the longest one wins', () => {
  expect(['Misses', 'journal entries'].map((word) => terms.find(word).name)).toEqual([
    'miss',
    'journal entry',
  ]);
  expect(terms.split('a write cache, not cache.size or keyboard')).toEqual([
    'a ',
    'write cache',
    ', not cache.size or keyboard',
  ]);
});
