import { javascriptLanguage } from '@codemirror/lang-javascript';
import { expect, test } from 'vitest';
import { GALLERY } from '../../../adapters/gallery/gallery.ts';
import { HOOK_NAMES } from '../../../core/base/policy-interface.ts';
import { POLICY_TEMPLATES } from '../../../core/policy/templates.ts';
import { declaredMembers, EXPORTS } from './api.ts';
import { misspellingsOf } from './misspellings.ts';
import { Reading } from './reading.ts';
import { meaningAt, suggestionsAt } from './suggestions.ts';

/** The cursor is at the ¦. */
function read(marked) {
  const [text, cursor] = [marked.replace('¦', ''), marked.indexOf('¦')];
  return [new Reading({ text, root: javascriptLanguage.parser.parse(text).topNode }, cursor), cursor];
}

const offered = (marked) => suggestionsAt(...read(marked))?.members.map(({ name }) => name) ?? [];
const reasons = (marked) => misspellingsOf(...read(marked)).map(({ reason }) => reason);

test('the declaration gives every hook, and a sentence on each member of what it is given', () => {
  const hooks = EXPORTS.filter(({ parameters }) => parameters);
  expect(hooks.map(({ name }) => name).sort()).toEqual([...HOOK_NAMES].sort());
  for (const { parameters } of hooks) {
    const members = declaredMembers(parameters[0].type);
    expect(members.map(({ name }) => name)).toContain('memory');
    for (const { help, type } of members)
      expect([help, type]).toEqual([expect.stringMatching(/^\w.*\.$/), expect.stringMatching(/\w/)]);
  }
});

test.each([
  ['export function clean(round) { round.¦ }', 'liveBlocks'],
  ['export const place = (b) => b.a¦', 'fromStream'],
  ['export function replace(r) { const { prio, ¦ } = r; }', 'minPrio'],
  ['export function writeback({ dir¦ }) {}', 'dirtyBlocks'],
  ['export function writeback(r) { const same = r; for (const b of same.blocks(1)) b.¦ }', 'isDirty'],
  ['export function writeback({ blocks: list }) {}\nexport function merge(r) { r?.¦ }', 'oldest'],
  ['export function writeback(r) { r.blocks().filter(Boolean).sort((a, b) => b.¦) }', 'lastAccess'],
  ['function score(x, band) { return x.¦ }\nexport function clean(r) { score(r, 1); }', 'filledAt'],
  ['function mine(q) { q.¦ }\nexport { mine as schedule };', 'reachUs'],
  [
    'export const arrays = { level: { per: "block" } };\nexport function place({ arrays }) { arrays.¦ }',
    'level',
  ],
  ['export const arrays = { a: { per: 3 } };\nexport function place(b) { b.arrays.a.¦ }', 'fill'],
  ['export const parameters = { k: { default: 1 } };\nexport const admit = (r) => r.parameters.¦', 'k'],
  ['export const parameters = { k: { de¦ } };', 'default'],
  ['export function clean(r) { r.memory.rounds = 1; r.memory.¦ }', 'rounds'],
  ["export function admit(r) { return r.isWrite ? 'by¦' : 'cache'; }", 'bypass'],
  ["export function onAccess(a) { if (a.route === '¦') {} }", 'miss'],
  ['export function wr¦', 'writeback'],
])('%s offers %s', (marked, name) => {
  expect(offered(marked)).toContain(name);
});

test.each([
  'export function clean(round) { [1].map((round) => round.¦) }',
  'function clean(round) { round.¦ }',
  'export function clean(round) { // round.¦\n}',
  'const a = b, b = a; a.¦',
])('%s offers nothing', (marked) => {
  expect(offered(marked)).toEqual([]);
});

test('a member, a name from a pattern, a hook and its parameter are explained', () => {
  const helpAt = (marked) => meaningAt(...read(marked), 1)?.help;
  const live = declaredMembers('CleaningRound').find(({ name }) => name === 'liveBlocks').help;
  expect(helpAt('export function clean(r) { r.li¦veBlocks }')).toBe(live);
  expect(helpAt('export function clean({ liveBlocks: live }) { li¦ve[0] }')).toBe(live);
  expect(helpAt('export function cl¦ean(r) {}')).toBe(EXPORTS.find(({ name }) => name === 'clean').help);
  expect(helpAt('export function clean(r) { ¦r }')).toBe('What clean is given.');
  expect(helpAt('export function clean(r) { const ¦live = 1 }')).toBeUndefined();
});

test.each([
  ['export function clean(r) { r.liveBlock[0] }', 'r has no liveBlock; did you mean liveBlocks?'],
  ['export function clean({ canidates }) {}', 'this object has no canidates; did you mean candidates?'],
  ['export function clean(r) { r.sectorsUsed }', 'r has no sectorsUsed, which only replace is given'],
  ['export const place = (b) => b.parameters.k', 'k is not among the parameters that you export'],
  ["export const admit = () => 'bypas'", "this is never 'bypas'; did you mean 'bypass'?"],
  ['export const arrays = { a: { per: 1, inital: 2 } }', 'this object has no inital; did you mean initial?'],
])('%s is misspelt', (source, reason) => {
  expect(reasons(source)).toEqual([reason]);
});

test.each([
  ...Object.values(POLICY_TEMPLATES),
  ...GALLERY.map(({ source }) => source),
  'export function clean(r) { r.cand¦ }',
  'export function clean(r) {\n  r.¦\n  foo();\n}',
  'export function clean(r) { r.memory.anything; r.candidates.toSorted(); r.hasOwnProperty("x"); }',
  'export function writeback(r) { for (const b of r.blocks()) b.score = 1; r.blocks()[0].score; }',
  'const f = (x) => x.age + x.other;\nexport const place = (b) => f(b) + f({ other: 1 });',
  'export const parameters = { ...shared };\nexport const place = (b) => b.parameters.k;',
])('sound text %# gets no warning', (source) => {
  expect(reasons(source)).toEqual([]);
});
