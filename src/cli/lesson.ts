// `smrlab lesson`: it plays a lesson, prints its text, and checks its claims and its goals.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { Command } from 'commander';
import { catalogue, lessonFileNamed } from '../classroom/catalogue.ts';
import { playAllExperiments, type Outcome } from '../classroom/experiment.ts';
import { decodeLesson, type Lesson } from '../classroom/lesson-file.ts';
import { withoutMarks } from '../classroom/marks.ts';
import { playLesson, type PlayedStep } from '../classroom/play-lesson.ts';
import { checkScenarioSize } from '../core/scenario/scenario-file.ts';
import { blameFile, Exit, print, withFile } from './program.ts';

interface Options {
  figures?: boolean;
  source?: boolean;
}

const prose = (text: string): string => withoutMarks(text).replace(/\n+/g, '\n   ');

function experimentLines({ experiment }: PlayedStep, outcomes: Outcome[]): string[] {
  if (!experiment) return [];
  const { controls, measures, goal } = experiment;
  return [
    `   Goal: ${prose(goal)}`,
    ...outcomes.map(({ picks, values, isReached }) => {
      const chosen = controls.map(({ options }, i) => options[picks[i]][0]);
      const measured = measures.map(([label], i) => `${label} ${values[i]}`);
      return `   [${isReached ? 'x' : ' '}] ${chosen.join(', ')}: ${measured.join(', ')}`;
    }),
    ...(outcomes.some(({ isReached }) => isReached) ? [] : ['   FAILS: no experiment reaches the goal']),
    ...[...new Set(outcomes.map(({ text }) => text))].filter(Boolean).map((text) => `   ${prose(text)}`),
  ];
}

function stepLines(step: PlayedStep, index: number, outcomes: Outcome[], { figures }: Options): string[] {
  return [
    '',
    `${index + 1}. ${step.heading ?? step.kind}: ${step.title ? `${step.title}\n   ` : ''}${prose(step.text)}`,
    ...step.choices.map(
      ({ text, isRight, why }) => `   [${isRight ? 'x' : ' '}] ${text}${why && ` (${prose(why)})`}`,
    ),
    ...step.said.map(({ line, answer }) => `   > ${line}: ${answer}`),
    ...(step.then ? [`   ${prose(step.then)}`] : []),
    ...experimentLines(step, outcomes),
    ...step.claims.map(
      ({ claim, left, comparison, right, holds }) =>
        `   ${holds ? 'holds' : 'FAILS'}: ${claim} (${left} ${comparison} ${right})`,
    ),
    ...[...(figures ? step.figures : [])]
      .filter(([each]) => !each.startsWith('+'))
      .map(([each, value]) => `   ${each} = ${value}`),
  ];
}

async function check(lesson: Lesson, options: Options): Promise<void> {
  const { title, aim, steps, recap } = await playLesson(lesson);
  const outcomes: Outcome[][] = [];
  for (const i of steps.keys()) outcomes.push(await playAllExperiments(lesson, steps, i));
  print([
    title,
    ...(aim ? [prose(aim)] : []),
    ...steps.flatMap((step, i) => stepLines(step, i, outcomes[i], options)),
    ...(recap.length > 0 ? ['', 'Recap', ...recap.map((text) => `   - ${prose(text)}`)] : []),
  ]);
  const isOutOfReach = (all: Outcome[]): boolean => all.length > 0 && !all.some(({ isReached }) => isReached);
  if (steps.some(({ claims }) => claims.some(({ holds }) => !holds)) || outcomes.some(isOutOfReach))
    process.exitCode = Exit.Fault;
}

async function lesson(name: string | undefined, options: Options): Promise<void> {
  if (name === undefined) return print(catalogue().map((each) => `${each.name.padEnd(15)} ${each.title}`));
  const isFile = existsSync(name) || /[./]/.test(name);
  const bytes = isFile
    ? withFile(name, () => (checkScenarioSize(statSync(name).size), readFileSync(name)))
    : lessonFileNamed(name);
  if (options.source) return void process.stdout.write(bytes);
  const decoded = withFile(name, () => decodeLesson(bytes));
  await check(decoded, options).catch((error) => Promise.reject(blameFile(name, error)));
}

export function lessonCommand(): Command {
  return new Command('lesson')
    .description('play a lesson, print its text and check its claims and goals; or list the lessons')
    .argument('[lesson]', 'a file, or the name of one that comes with SMR Lab')
    .option('--figures', 'list the figures that each step can name')
    .option('--source', 'print its file, to start your own from')
    .action(lesson);
}
