// `smrlab lesson` and `smrlab exercises`, for a teacher who writes a lesson or sets homework.

import { Command } from 'commander';
import { exercisesOf } from '../classroom/exercises.ts';
import { lessonCommand } from './lesson.ts';
import { print, wholeNumber } from './program.ts';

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
    lessonCommand(),
    new Command('exercises')
      .description('print a sheet of exercises, in Markdown')
      .option('--seed <n>', 'the same seed gives the same sheet', wholeNumber, 1)
      .option('--key', 'print the teacher’s key instead: the answers, and why the other choices are wrong')
      .action(exercises),
  ];
}
