// `smrlab mark`: replays a class's hand-ins on the teacher's seeds, and writes the marks.

import { closeSync, openSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import { classList, summaryOf } from '../classroom/assignments/class-list.ts';
import type { Assignment } from '../classroom/assignments/format.ts';
import { gather, type GivenFile } from '../classroom/assignments/gather.ts';
import { figureNamed, formatFigure } from '../classroom/assignments/goal-figures.ts';
import { fullPoints, rankingFigure } from '../classroom/assignments/goals.ts';
import { gradebookOf } from '../classroom/assignments/gradebook.ts';
import { markFile, type Mark } from '../classroom/assignments/mark.ts';
import { InputError } from '../core/base/errors.ts';
import { readTeachersFile } from './assignment.ts';
import { sourceOfDescriptor } from './files.ts';
import { checkOutput, noteInput, writeText } from './outputs.ts';
import { blameFile, note, print, Progress, wholeNumber, withFile } from './program.ts';
import { withReplayer } from './replay-threads.ts';

interface MarkOptions {
  csv?: string;
  json?: boolean;
  parallel?: number;
}

function readStart(path: string, length: number): Uint8Array {
  return withFile(basename(path), () => {
    if (!statSync(path).isFile()) throw new InputError('it is not a plain file');
    const file = openSync(path, 'r');
    try {
      return sourceOfDescriptor(file).read(0, length);
    } finally {
      closeSync(file);
    }
  });
}

/** A file is named from the folder that was given, as the page names it. `seen` keeps a circle of links from going on for ever. */
function filesAt(path: string, shown: string, seen: Set<string>): GivenFile[] {
  try {
    const [real, stats] = [realpathSync(path), statSync(path)];
    if (seen.has(real)) return [];
    seen.add(real);
    if (stats.isDirectory())
      return readdirSync(path).flatMap((name) => filesAt(join(path, name), `${shown}/${name}`, seen));
    noteInput(path);
    return [{ path: shown, sizeBytes: stats.size, read: (length) => readStart(path, length) }];
  } catch (error) {
    return [{ path: shown, sizeBytes: 0, read: () => Promise.reject(blameFile(basename(path), error)) }];
  }
}

function filesGiven(paths: string[], csv: string | undefined): GivenFile[] {
  for (const path of paths) withFile(path, () => (statSync(path), noteInput(path)));
  // The marks of an earlier run may lie among the hand-ins.
  const isOldMarks =
    csv !== undefined && /\.csv$/i.test(csv) && statSync(csv, { throwIfNoEntry: false })?.isFile();
  const seen = new Set(isOldMarks ? [realpathSync(csv)] : []);
  const names = paths.map((path) => basename(resolve(path)));
  const areDistinct = new Set(names).size === names.length;
  return paths.flatMap((path, i) => filesAt(path, areDistinct ? names[i] : path, seen));
}

function tableOf(assignment: Assignment, marks: Mark[]): string[] {
  const figure = rankingFigure(assignment);
  const rows = [
    [
      'Rank',
      'Id',
      'Name',
      `Points of ${fullPoints(assignment)}`,
      figure ? figureNamed(figure).title : '',
      'Remarks',
    ],
    ...marks.map(({ rank, student, counts, points, figures, status, reason, notes, file }) => [
      String(rank ?? ''),
      student?.id ?? '',
      student?.name ?? '',
      counts ? String(points) : '',
      figure && rank !== null ? formatFigure(figure, figures[figure]) : '',
      [...(status === 'marked' ? [] : [`${status} (${file}): ${reason}`]), ...notes].join(' '),
    ]),
  ];
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

async function mark(
  teachersFile: string,
  paths: string[],
  { csv, json, parallel }: MarkOptions,
): Promise<void> {
  const assignment = readTeachersFile(teachersFile);
  const files = filesGiven(paths, csv);
  if (csv !== undefined) checkOutput(csv);
  const { found } = await gather(files);
  if (found.length === 0) throw new InputError(`there is no hand-in in ${paths.join(', ')}`);
  const [progress, single] = [new Progress('Marking'), [] as Mark[]];
  await withReplayer(parallel, (replayer) =>
    Promise.all(
      found.map(async (each) =>
        progress.show(single.push(await markFile(assignment, each, replayer)) / found.length),
      ),
    ),
  ).finally(() => progress.end());
  const marks = classList(assignment, single);
  const { id, title } = assignment;
  if (csv !== undefined) writeText(csv, gradebookOf(assignment, marks));
  if (json)
    print([JSON.stringify({ assignment: { id, title, points: fullPoints(assignment) }, marks }, null, 2)]);
  else if (csv === undefined) print(tableOf(assignment, marks));
  note(summaryOf(marks));
}

export function markCommand(): Command {
  return new Command('mark')
    .description('replay hand-ins on the teacher’s seeds, and print their marks')
    .argument('<assignment>', 'the teacher’s file')
    .argument('<handins...>', 'hand-ins, folders of them, or zip files')
    .option('--csv <file>', 'write the marks there for a gradebook, and print no table')
    .option('--json', 'print the marks as one JSON object')
    .option('--parallel <n>', 'how many replays run at once (default: one for each core)', wholeNumber)
    .action(mark);
}
