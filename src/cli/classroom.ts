// `smrlab lesson` and `smrlab exercises`, for a teacher who writes a lesson or sets homework.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { Command } from 'commander';
import { catalogue, lessonFileNamed } from '../classroom/catalogue.ts';
import { exercisesOf } from '../classroom/exercises.ts';
import { decodeLesson } from '../classroom/lesson-file.ts';
import { playLesson } from '../classroom/play-lesson.ts';
import { checkScenarioSize } from '../core/scenario/scenario-file.ts';
import { blameFile, Exit, print, wholeNumber, withFile } from './program.ts';

async function lesson(
  name: string | undefined,
  { figures, source }: { figures?: boolean; source?: boolean },
): Promise<void> {
  if (name === undefined) return print(catalogue().map((each) => `${each.name.padEnd(15)} ${each.title}`));
  const isFile = existsSync(name) || /[./]/.test(name);
  const bytes = isFile
    ? withFile(name, () => (checkScenarioSize(statSync(name).size), readFileSync(name)))
    : lessonFileNamed(name);
  if (source) return void process.stdout.write(bytes);
  const { title, steps } = await playLesson(withFile(name, () => decodeLesson(bytes))).catch((error) =>
    Promise.reject(blameFile(name, error)),
  );
  print([
    title,
    ...steps.flatMap((step, i) => [
      '',
      `${i + 1}. ${step.heading ?? step.kind}: ${step.text}`,
      ...step.choices.map(({ text, isRight }) => `   [${isRight ? 'x' : ' '}] ${text}`),
      ...step.said.map(({ line, answer }) => `   > ${line}: ${answer}`),
      ...(step.then ? [`   ${step.then}`] : []),
      ...step.claims.map(
        ({ claim, left, comparison, right, holds }) =>
          `   ${holds ? 'holds' : 'FAILS'}: ${claim} (${left} ${comparison} ${right})`,
      ),
      ...(figures
        ? [...step.figures]
            .filter(([each]) => !each.startsWith('+'))
            .map(([each, value]) => `   ${each} = ${value}`)
        : []),
    ]),
  ]);
  if (steps.some(({ claims }) => claims.some(({ holds }) => !holds))) process.exitCode = Exit.Fault;
}

function exercises({ seed, key }: { seed: number; key?: boolean }): void {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const letter = (index: number): string => 'ABCDE'[index];
  print([
    `# SMR Lab, sheet ${seed}${key ? ': the key' : ''}`,
    ...exercisesOf(seed).flatMap(({ title, text, heads, rows, choices, answer, reason, whyWrong }, i) => [
      '',
      `## ${i + 1}. ${title}`,
      '',
      ...(key
        ? [
            `${letter(answer)}: ${choices[answer]}. ${reason}`,
            '',
            ...whyWrong.flatMap((why, j) => (why ? `- Not ${letter(j)}: ${why}` : [])),
          ]
        : [
            text,
            '',
            row(heads),
            row(heads.map(() => '---')),
            ...rows.map(row),
            '',
            ...choices.map((choice, j) => `- ${letter(j)}: ${choice}`),
          ]),
    ]),
  ]);
}

export function classroomCommands(): Command[] {
  return [
    new Command('lesson')
      .description('play a lesson, print its text and check its claims; or list the lessons')
      .argument('[lesson]', 'a file, or the name of one that comes with SMR Lab')
      .option('--figures', 'list the figures that each step can name')
      .option('--source', 'print its file, to start your own from')
      .action(lesson),
    new Command('exercises')
      .description('print a sheet of exercises, in Markdown')
      .option('--seed <n>', 'the same seed gives the same sheet', wholeNumber, 1)
      .option('--key', 'print the teacher’s key instead: the answers, and why the other choices are wrong')
      .action(exercises),
  ];
}
