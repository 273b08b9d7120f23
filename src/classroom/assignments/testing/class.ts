// A made-up class, for the tests of marking.

import { zipSync } from 'fflate/browser';
import { encodeUtf8 } from '../../../core/base/text.ts';
import { encodeHandIn, handInOf } from '../hand-in.ts';
import { rightAnswer } from '../questions.ts';
import { shippedForTeacher } from '../shipped.ts';

const FIRST_NAMES = [
  'Amara',
  'Björn',
  'Chen',
  'Dilan',
  'Elif',
  'Farid',
  'Greta',
  'Hana',
  'Ivan',
  'José',
  'Kofi',
];
const LAST_NAMES = [
  'Okafor',
  'Müller',
  'Wang',
  'O’Neill',
  'Yılmaz',
  'Haddad',
  'Lind',
  'Sato',
  'Petrov',
  'García',
];

export const studentOf = (i) => ({
  name: `${FIRST_NAMES[i % FIRST_NAMES.length]} ${LAST_NAMES[i % LAST_NAMES.length]}`,
  id: `s${240000 + i}`,
});

export function rightAnswers({ id, questions, teacher }, studentId) {
  return Object.fromEntries(
    questions.map((each) => [each.id, String(rightAnswer(id, each, teacher.answers[each.id], studentId))]),
  );
}

export function handInText(
  assignment,
  student,
  work,
  answers = rightAnswers(assignment, student.id),
  savedAt = new Date(1e12),
) {
  return encodeHandIn(handInOf(assignment, student, work, answers, savedAt));
}

/** The first shipped assignment, made shorter, with fixed seeds, and with a cleaner allowed too. */
export function smallAssignment() {
  const assignment = shippedForTeacher('spare-space');
  assignment.scenario.volume.size = '4M';
  assignment.scenario.disk.band_size = '32k';
  assignment.scenario.workload.requests = 5000;
  assignment.scenario.run.warmup = 3000;
  return {
    ...assignment,
    hooks: ['clean'],
    limits: { steps: 100_000, policySteps: 2_000_000 },
    teacher: { ...assignment.teacher, seeds: [98765432101, 98765432102] },
  };
}

export const cleanerWith = (body) =>
  `export function clean(round) {\n  ${body}\n  round.take(round.candidates[0]);\n}\n`;

export function zipOf(files, options = {}) {
  const bytesOf = (content) => (typeof content === 'string' ? encodeUtf8(content) : content);
  return zipSync(
    Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])),
    options,
  );
}

/** What the honest student with this number hands in. One in four gets the question wrong. */
export function honestHandIn(assignment, i) {
  const work = { settings: { 'disk.spare': ['0.1', '0.15', '0.24', '0.25', '0.4'][i % 5] } };
  return handInText(assignment, studentOf(i), work, i % 4 === 0 ? { q1: '1' } : undefined);
}

/** Ten files that are faulty in ten ways, each with its status and its reason. */
export function faultyHandIns(assignment) {
  const text = (i, work) => handInText(assignment, studentOf(5000 + i), { settings: {}, ...work });
  return {
    'cut short.json': [text(0).slice(0, 200), 'unreadable', /not valid JSON/],
    'fewer requests.json': [
      text(1, { settings: { 'workload.requests': '10' } }),
      'broke a rule',
      /workload.requests: .* does not let you/,
    ],
    'larger disk.json': [
      text(2, { settings: { 'disk.spare': '0.9' } }),
      'broke a rule',
      /must be from 0.05 to 0.5/,
    ],
    'other hook.json': [
      text(3, { policy: "export const streams = ['a'];\nexport function place() { return 0; }" }),
      'broke a rule',
      /exports place/,
    ],
    'endless loop.json': [
      text(4, { policy: cleanerWith('for (;;);') }),
      'failed',
      /line 2: it takes too long/,
    ],
    'slow policy.json': [
      text(5, { policy: cleanerWith('for (let i = 0; i < 200000; i++);') }),
      'too long',
      /more than 2,000,000 calls/,
    ],
    'last week.json': [
      handInText(shippedForTeacher('fair-queue'), studentOf(5006), { settings: {} }),
      'other assignment',
      /Be quick/,
    ],
    'first try.json': [
      handInText(assignment, studentOf(1), { settings: {} }, undefined, new Date(0)),
      'duplicate',
      /counts instead/,
    ],
    'huge.json': [text(8) + ' '.repeat(600_000), 'unreadable', /at most 512 KiB/],
    'bomb.zip': [
      zipOf(Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`${i}.json`, new Uint8Array(500_000)]))),
      'unreadable',
      /would unpack to 19.1 MiB/,
    ],
  };
}

/** By their paths, as a learning platform lays them out. */
export function classFiles(assignment, size) {
  const honest = Array.from({ length: size - 10 }, (_, i) => [
    `${studentOf(i).name}_${i}_assignsubmission_file/work.json`,
    honestHandIn(assignment, i),
  ]);
  const faulty = Object.entries(faultyHandIns(assignment)).map(([name, [content]]) => [
    `late/${name}`,
    content,
  ]);
  return Object.fromEntries([...honest, ...faulty]);
}
