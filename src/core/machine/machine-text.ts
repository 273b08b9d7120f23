// The account of a machine, as lines for a terminal.

import type { Line } from '../base/text.ts';
import type { Machine } from './machine.ts';
import { UUID } from './reports/lines.ts';
import { proportionsOf } from './scale-down.ts';

const LONGEST_EXCERPT = 140;

/** A line of the user's, with no control characters. A UUID keeps only its start, and a number loses its padding. */
export function excerptOf({ text }: Line): string {
  const plain = text
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replace(UUID, (uuid) => `${uuid.slice(0, 8)}…`)
    .replace(/ 0+(?=\d+(?:,|$))/g, ' ');
  return plain.length > LONGEST_EXCERPT ? `${plain.slice(0, LONGEST_EXCERPT)}…` : plain;
}

function cite(line: Line): string {
  return `line ${line.number}: ${excerptOf(line)}`;
}

export function machineLines(machine: Machine, isScaledDown: boolean): string[] {
  const { subject, choices, small, taken, assumed, leftOut, cases } = machine;
  const proportions = Object.entries(small ? proportionsOf(small) : {});
  const copy = proportions.map(([name, value]) => `${name.toLowerCase()} ${value}`).join(', ');
  const size = small
    ? `${isScaledDown ? 'scaled down to' : 'it is at its true size; --scale-down gives a copy to watch, with'}: ${copy}`
    : 'it is small enough to watch at its true size';
  return [
    `the scenario is ${subject.title}`,
    ...(choices.length > 1
      ? [
          `a run holds one of these, which --pick chooses: ${choices.map((title, i) => `(${i + 1}) ${title}`).join(', ')}`,
        ]
      : []),
    ...taken.map(
      ({ path, value, line, how }) =>
        `taken: ${path} = ${value}${how ? ` (${how})` : ''}, from ${cite(line)}`,
    ),
    ...assumed.map(({ path, value, why }) => `assumed: ${path} = ${value}. ${why}`),
    ...leftOut.map(({ text, line }) => `not simulated: ${text}${line ? ` (${cite(line)})` : ''}`),
    size,
    ...cases.flatMap(({ case: name, title, text, lines }) => [
      `field case: ${title}. ${text}`,
      ...lines.map((line) => `  shown by ${cite(line)}`),
      `  for its cause and a remedy, run “smrlab lesson ${name}”, or open the page at #lesson=${name}`,
    ]),
  ];
}
