import { describe, expect, test, vi } from 'vitest';
import { HOOK_NAMES } from '../../core/base/policy-interface.ts';
import { Expected } from '../../core/run/expected.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { spelledOut } from './drafts.ts';
import { NO_WORK } from './format.ts';
import { gradebookOf } from './gradebook.ts';
import { loopholesOf } from './loopholes.ts';
import { failedReplay, Replayer, WorkerDied } from './replayer.ts';
import { startOf } from './rules.ts';
import { goal } from './shipped/shipped-task.ts';
import { cleanerWith, handInText, smallAssignment, studentOf } from './testing/class.ts';
import { marksOf, newReplayer } from './testing/in-process.ts';

const small = smallAssignment();
const SOLVED = small.teacher.solution;
const markOf = async (assignment, work) =>
  (await marksOf(assignment, { a: handInText(assignment, studentOf(0), work, {}) }))[0];
const on = (preset, changes, rest) => ({
  ...small,
  scenario: spelledOut(applyChanges(presetScenario(preset), changes)),
  ...rest,
});
const changed = (changes, rest) => ({
  ...small,
  scenario: spelledOut(applyChanges(startOf(small), changes)),
  ...rest,
});

/** For the tests that look at no goal. */
const BRIEF = { 'workload.requests': '800', 'run.warmup': '1500' };
const brief = changed(BRIEF, { teacher: { ...small.teacher, seeds: [98765432101] } });

describe('a clever student', () => {
  test('gains nothing by writing results, goals or seeds into the hand-in', async () => {
    const claims = {
      points: 10,
      figures: { writeAmplification: 1 },
      goals: [],
      scenario: {},
      teacher: { seeds: [1] },
    };
    expect(await markOf(brief, { ...NO_WORK, ...claims })).toEqual(await markOf(brief, NO_WORK));
    expect(await markOf(brief, NO_WORK)).toMatchObject({ status: 'marked', points: 0 });
  });

  test('cannot reach the policy or the workload through the settings', async () => {
    for (const path of ['policy.source', 'phases', 'phase1.stream1.requests', 'run.warmup'])
      expect(await markOf(small, { settings: { [path]: '1' } })).toMatchObject({
        status: 'broke a rule',
        points: 0,
      });
  });

  test('meets no goal with requests that fail', async () => {
    const assignment = on(
      'smr-drive-managed',
      { 'workload.requests': '200' },
      { settings: [{ path: 'disk.kind' }], goals: [goal(4, ['simulatedSeconds', 'under', '1h'])] },
    );
    expect(await markOf(assignment, NO_WORK)).toMatchObject({ points: 4 });
    const mark = await markOf(assignment, { settings: { 'disk.kind': 'host-managed' } });
    expect(mark).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('A request failed'),
      points: 0,
    });
  });

  test('meets no goal with a read that is wrong', async () => {
    // No setting makes the simulator return wrong data, so the check of one read is made to fail.
    const check = vi.spyOn(Expected.prototype, 'matches').mockReturnValueOnce(false);
    const mark = await markOf(changed({ 'workload.read_percent': '1' }), SOLVED).finally(() =>
      check.mockRestore(),
    );
    expect(mark).toMatchObject({ reason: '1 read did not return the latest write.', points: 0 });
    expect(mark.figures.writeAmplification).toBeLessThan(2.4);
  });

  test('cannot shrink the work through an allowed setting', async () => {
    const assignment = on(
      'smr-host-aware',
      { 'workload.requests': '50' },
      { settings: [{ path: 'disk.bands' }] },
    );
    expect((await markOf(assignment, { settings: { 'disk.bands': '4' } })).reason).toContain(
      'size of the volume',
    );
  });

  test('cannot get a larger disk by declaring streams', async () => {
    const policy = "export const streams = [...'abcdefgh'];\nexport function place() { return 0; }";
    const mark = await markOf(changed({ 'disk.room': 'per-stream' }, { hooks: ['place'] }), {
      settings: {},
      policy,
    });
    expect(mark).toMatchObject({ status: 'broke a rule', reason: expect.stringContaining('larger') });
  });

  test('cannot hide a hook from the rules, or fall back on a built-in policy', async () => {
    const hidden = "return { ['pla' + 'ce']: () => 0, streams: ['a'] };";
    expect((await markOf(small, { settings: {}, policy: hidden })).points).toBe(0);
    expect((await markOf(small, { settings: {}, policy: hidden })).status).not.toBe('marked');
    const mark = await markOf(changed({ 'policy.source': cleanerWith('') }), { settings: {}, policy: '' });
    expect(mark.reason).toContain('a built-in policy does not count');
  });

  test('gets no write amplification from a disk that is sent nothing', async () => {
    const assignment = on(
      'bcache-smr',
      { 'workload.requests': '100' },
      {
        settings: [{ path: 'cache.writeback_running' }, { path: 'cache.size' }],
        goals: [goal(4, ['writeAmplification', 'under', '2'])],
      },
    );
    const changes = { 'workload.read_percent': '100' };
    const reading = { ...assignment, scenario: spelledOut(applyChanges(startOf(assignment), changes)) };
    expect(await markOf(reading, NO_WORK)).toMatchObject({
      points: 0,
      figures: { writeAmplification: null },
    });
    const advice = loopholesOf(assignment, await newReplayer().replay(assignment, NO_WORK, [2])).join(' ');
    expect(advice).toMatch(/cache.size has no highest value.*dirty data at the end/);
  });
});

test('every hook that is not allowed is caught, and a policy’s own parameters count', async () => {
  for (const hook of HOOK_NAMES.filter((name) => name !== 'clean')) {
    const policy = `${hook === 'place' ? "export const streams = ['a'];" : ''}\nexport function ${hook}() {}`;
    expect((await markOf(brief, { settings: {}, policy })).reason).toContain(`exports ${hook},`);
  }
  const policy = `export const parameters = { fails: { default: false } };\n${cleanerWith('if (round.parameters.fails) throw 1;')}`;
  expect(await markOf(brief, { settings: {}, policy })).toMatchObject({ status: 'marked' });
  expect(await markOf(brief, { settings: { 'policy.fails': '1' }, policy })).toMatchObject({
    status: 'failed',
  });
  expect(await markOf({ ...small, hooks: [] }, { settings: { 'policy.fails': '1' } })).toMatchObject({
    status: 'broke a rule',
  });
});

test('a policy may keep memory and pause, and neither changes its mark', async () => {
  const body = 'round.memory.calls = (round.memory.calls ?? 0) + 1; round.pause("look");';
  const [plain, pausing] = await Promise.all(
    ['', body].map((text) => markOf(brief, { settings: {}, policy: cleanerWith(text) })),
  );
  expect(plain.figures.writeAmplification).toBeGreaterThan(1);
  expect(pausing).toMatchObject({ status: 'marked', figures: plain.figures });
});

test('a teacher is told if the starting policy has a hook that students may not use', async () => {
  const assignment = changed({ ...BRIEF, 'policy.source': cleanerWith('') }, { hooks: ['place'] });
  const start = await newReplayer().replay(assignment, NO_WORK, [2]);
  expect(loopholesOf(assignment, start).join()).toContain('exports clean, which they may not use');
  expect(loopholesOf({ ...assignment, hooks: ['clean'] }, start).join()).not.toContain('exports');
});

test('a run that is made enormous is stopped by its steps', async () => {
  const mark = await markOf({ ...small, limits: { ...small.limits, steps: 1000 } }, SOLVED);
  expect(mark).toMatchObject({
    status: 'too long',
    reason: expect.stringContaining('after 1,000 steps'),
    points: 0,
  });
});

test('a policy’s steps are counted the same whatever was replayed before it', async () => {
  const stepsOf = async (turns) =>
    (
      await newReplayer().replay(
        { ...small, limits: { steps: 1e6, policySteps: 1e9 } },
        { settings: { 'disk.spare': '0.5' }, policy: cleanerWith(`for (let i = 0; i < ${turns}; i++);`) },
        [5],
      )
    ).used.policySteps;
  const first = await stepsOf(7000);
  await stepsOf(123);
  expect(first).toBeGreaterThan(1e6);
  expect(await stepsOf(7000)).toBe(first);
});

test('the last hand-in of a student counts, and one with a borrowed id replaces no one’s', async () => {
  const [ann, bob] = [
    { name: 'Ann', id: 'S1' },
    { name: 'Bob', id: 's1' },
  ];
  const marks = await marksOf(small, {
    a: handInText(small, ann, NO_WORK, undefined, new Date(2000)),
    b: handInText(small, { name: 'ANN', id: 's1' }, SOLVED, undefined, new Date(1000)),
    c: handInText(small, bob, NO_WORK, {}, new Date(3000)),
  });
  expect(marks).toMatchObject([
    {
      file: 'a',
      rank: 1,
      points: 2,
      notes: [expect.stringContaining('would have earned 10 points'), 'The id S1 was also given by Bob.'],
    },
    { file: 'c', rank: 2, points: 0 },
    { file: 'b', rank: null, status: 'duplicate' },
  ]);
  expect(
    gradebookOf(small, marks)
      .split('\n')
      .map((row) => row.split(',', 3).join()),
  ).toEqual(['\ufeffid,name,points', 'S1,Ann,2', ',Bob,0', ',ANN,', '']);
});

test('copied policies are pointed out, and names stay text in the gradebook', async () => {
  const names = ['=HYPERLINK("http://x","y")', 'O\'Neil, "Bo"\r\n\u202eJr', '李娜'];
  const work = (i) => ({ settings: {}, policy: cleanerWith(' '.repeat(i)) });
  const marks = await marksOf(
    brief,
    Object.fromEntries(names.map((name, i) => [`@${i}`, handInText(brief, { name, id: `-${i}` }, work(i))])),
  );
  expect(marks.map(({ rank }) => rank)).toEqual([1, 1, 1]);
  expect(marks[0].notes).toEqual(['The same policy, letter for letter, came from O\'Neil, "Bo" Jr, 李娜.']);
  const rows = gradebookOf(brief, marks).split('\n').slice(1, -1);
  expect(rows.map((row) => row.split(',2,10,')[0])).toEqual([
    `'-0,"'=HYPERLINK(""http://x"",""y"")"`,
    `'-1,"O'Neil, ""Bo"" Jr"`,
    "'-2,李娜",
  ]);
  expect(rows[0]).toMatch(/,'@0$/);
});

test('a worker that hangs or dies costs only its own job, and stopping ends the rest', async () => {
  const fine = { ...failedReplay(null), values: {} };
  const outcomes = {
    0.2: () => new Promise(() => {}),
    0.3: () => Promise.reject(new WorkerDied('it ran out of memory')),
    0.4: async () => fine,
  };
  let ended = 0;
  const start = () => ({ replay: (job) => outcomes[job.scenario.disk.spare](), terminate: () => ended++ });
  const replayAll = (replayer) =>
    Object.keys(outcomes).map((spare) => replayer.replay(small, { settings: { 'disk.spare': spare } }, [2]));
  const results = await Promise.all(replayAll(new Replayer(start, 1, () => 1)));
  expect(results.map(({ fault }) => fault?.kind)).toEqual(['too long', 'failed', undefined]);
  expect(ended).toBe(2);
  const stopped = new Replayer(start, 1);
  const all = Promise.allSettled(replayAll(stopped));
  stopped.stop();
  expect((await all).map(({ status }) => status)).toEqual(['rejected', 'rejected', 'rejected']);
  expect(ended).toBe(3);
});
