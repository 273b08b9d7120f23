import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encodeUtf8 } from '../core/base/text.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { diagnose } from '../core/report/diagnose.ts';
import { simulate } from '../core/testing/scenarios.ts';
import { catalogue, lessonFileNamed } from './catalogue.ts';
import { playAllExperiments } from './experiment.ts';
import { decodeLesson } from './lesson-file.ts';
import { decodeLink, encodeLink } from './link.ts';
import { playLesson } from './play-lesson.ts';

describe.each(catalogue().map(({ name, isCase }) => [name, isCase]))('%s', (name, isCase) => {
  const lesson = decodeLesson(lessonFileNamed(name));

  test('has an aim and a recap, a reason for each wrong choice, and a goal for each try', () => {
    expect([lesson.summary, lesson.aim, lesson.recap?.[0]].every(Boolean)).toBe(true);
    expect(lesson.steps.filter(({ kind, experiment }) => kind === 'try' && !experiment)).toEqual([]);
    for (const { choices = [] } of lesson.steps.filter(({ kind }) => kind === 'predict'))
      expect([choices.length >= 3, choices.filter(({ why }) => !why).length]).toEqual([true, 1]);
  });

  test('shows what it claims, and its goals can be reached but not without thought', async () => {
    const { steps } = await playLesson(lesson);
    expect(steps.flatMap(({ claims }) => claims.filter(({ holds }) => !holds))).toEqual([]);
    for (const { choices } of steps.filter(({ kind }) => kind === 'predict'))
      expect(choices.filter(({ isRight }) => isRight)).toEqual(choices.filter(({ why }) => !why));
    for (const i of [...steps.keys()].filter((i) => steps[i].experiment)) {
      const outcomes = await playAllExperiments(lesson, steps, i);
      expect([outcomes[0].isReached, outcomes.some(({ isReached }) => isReached)]).toEqual([false, true]);
      expect(outcomes.filter(({ text }) => !text)).toEqual([]);
    }
    if (!isCase) return;
    // A user's run with the symptom is led to this case, and one with the remedy is not.
    expect(steps.find(({ heading }) => heading === 'Symptom').diagnoses).toContain(name);
    expect(steps.at(-1).diagnoses).toEqual([]);
  });
});

test('the lessons of the first release keep their names', () =>
  expect(catalogue().map(({ name }) => name)).toEqual(
    expect.arrayContaining(
      'shingles zones cliff cleaning generations btree journal gc modes shingledfs pool fragmented never-idle bypassed gc-stall inconsistent raid-rebuild'.split(
        ' ',
      ),
    ),
  ));

test('the default run is diagnosed with nothing', () => {
  const simulation = simulate({ 'workload.requests': 20_000 });
  simulation.run();
  expect(diagnose(simulation)).toEqual([]);
});

describe('a teacher’s lesson', () => {
  const play = async (step, more = {}) => {
    const lesson = {
      version: 1,
      title: 'Mine',
      preset: 'smr-log',
      steps: [{ kind: 'read', text: 'x', ...step }],
      ...more,
    };
    return playLesson(decodeLesson(encodeUtf8(JSON.stringify(lesson))));
  };

  test('in the manual holds', async () => {
    const [, source] = /```json\n([^]*?)```/.exec(readFileSync('docs/lesson-format.md', 'utf8'));
    const lesson = decodeLesson(encodeUtf8(source));
    const { steps } = await playLesson(lesson);
    expect(steps[1].claims).toMatchObject([{ holds: true }]);
    expect((await playAllExperiments(lesson, steps, 2)).map(({ isReached }) => isReached)).toEqual([
      false,
      true,
    ]);
  });

  test('has its figures filled in, and a false claim is found out', async () => {
    const [step] = (
      await play({
        do: ['play 10'],
        text: '{writes} writes, {bytesWritten|bytes}',
        claims: ['writes > 2 * 5'],
      })
    ).steps;
    expect([step.text, step.claims[0].holds]).toEqual(['10 writes, 40 KiB', false]);
  });

  const experiment = {
    controls: [
      {
        name: 'count',
        label: 'Writes',
        options: [
          ['few', '2'],
          ['many', '5'],
        ],
      },
    ],
    do: ['play $count'],
    measures: [
      ['All', '{writes}'],
      ['New', '{+writes}'],
    ],
    goal: 'Write more than three times.',
    when: '+writes > 3 and +writes / 5 <= 1',
    reached: 'Yes, {+writes}.',
    missed: [{ when: 'writes > 99', text: 'Never.' }, { text: 'No.' }],
  };

  test('starts each experiment where its step ends, and measures the experiment alone', async () => {
    const steps = [
      { kind: 'read', text: 'x', do: ['play 10'] },
      { kind: 'try', text: 'x', do: ['play 1'], experiment },
    ];
    const lesson = { version: 2, title: 'Mine', preset: 'smr-log', steps };
    expect(await playAllExperiments(lesson, (await playLesson(lesson)).steps, 1)).toEqual([
      { picks: [0], values: ['13', '2'], isReached: false, text: 'No.' },
      { picks: [1], values: ['16', '5'], isReached: true, text: 'Yes, 5.' },
    ]);
  });

  test.each([
    [{ experiment }, {}, 'only a step of the kind "try"'],
    [
      { kind: 'try', experiment: { ...experiment, do: ['play $cuont'] } },
      {},
      'no control has the name "cuont"',
    ],
    [{ kind: 'try', experiment: { ...experiment, do: ['play 1'] } }, {}, 'never uses $count'],
    [{ do: ['play 2'], follow: '3' }, {}, 'no request 3 to follow'],
    [{}, { version: 3 }, 'its version is "3"'],
    [{ kind: 'look' }, {}, 'steps 1 kind: Invalid option'],
    [{ txet: 'x' }, {}, 'Unrecognized key: "txet"'],
    [{ kind: 'predict' }, {}, 'step 1: a prediction needs two choices'],
    [{ text: '{wirtes}' }, {}, 'step 1: "wirtes" is no figure'],
    [{ claims: ['events.band-reclaimd = 0'] }, {}, '"events.band-reclaimd" is no figure'],
    [{ claims: ['writes = 1.000.000'] }, {}, '"1.000.000" is no figure'],
    [{ select: 'band 999999' }, {}, 'this run has no band 999999'],
    [{ do: ['wirte 0 8'] }, {}, 'step 1: "wirte" is not a command'],
    [
      { do: ['until never'] },
      { settings: { 'workload.requests': 5, 'volume.size': '1M' } },
      'the workload ends before',
    ],
    [{ buttons: [{ label: 'x', do: ['paly 3'] }] }, {}, '"paly" is not a command'],
    [{ choices: [{ text: 'x', when: 'writes > 0' }] }, {}, 'none of its choices is right'],
    [{ claims: ['writes'] }, {}, 'is no comparison'],
    [{}, { settings: { 'disk.spar': 1 } }, 'disk.spar: there is no such setting'],
  ])('%j with %j is refused', (step, more, message) => expect(play(step, more)).rejects.toThrow(message));
});

describe('a link', () => {
  const view = {
    buckets: [0, 1],
    bands: [0, 1],
    disk: 0,
    folder: '/',
    topics: [],
    tab: null,
    enlarged: null,
    selection: null,
  };
  const timeline = new Timeline(simulate({ 'run.seed': 7 }));
  timeline.act({ command: 'write 0 8', volume: 0 });
  const link = encodeLink(timeline.story, { name: 'é', hash: 'abc', view });

  test('holds the scenario and the acts', () =>
    expect(decodeLink(link)).toMatchObject({
      name: 'é',
      moment: 1,
      story: { origin: timeline.story.origin, branches: [{ acts: timeline.branch.acts }] },
    }));

  test('of the first release keeps the room that its placement had', () => {
    const released = readFileSync('e2e/samples/v1/link.txt', 'utf8').trim().replace(/^.*=/, '');
    expect([released, link].map((text) => decodeLink(text).story.origin.disk.room)).toEqual([
      'per-stream',
      'equal',
    ]);
  });

  test.each([
    ['cut short', link.slice(0, -9), 'damaged'],
    [
      'with one letter changed',
      link.slice(0, 200) + (link[200] === 'A' ? 'B' : 'A') + link.slice(201),
      'damaged',
    ],
    ['with no version', link.slice(2), 'damaged'],
    ['newer', `2${link.slice(1)}`, 'its version is "2"'],
    [
      'that unpacks without end',
      `1.${deflateSync(Buffer.alloc(50 << 20)).toString('base64url')}`,
      'unpacks to more than 1 MiB',
    ],
  ])('%s is refused', (_, text, message) => expect(() => decodeLink(text)).toThrow(message));
});
