// What an exercise is, and the tools that the makers of exercises share.

import { assert } from '../../core/base/errors.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';

export interface Exercise {
  title: string;
  /** With the table, it is all that a student needs. Blank lines divide it into paragraphs, and the last one asks. */
  text: string;
  heads: string[];
  rows: string[][];
  choices: string[];
  /** The index of the right choice. */
  answer: number;
  /** How the right answer is worked out. */
  reason: string;
  /** For each choice, why it is wrong. It is empty for the right one. */
  whyWrong: string[];
}

/** Draws a whole number below the limit. A sheet that was handed out depends on the order of the draws. */
export type Below = (limit: number) => number;

export function paragraphs(...texts: string[]): string {
  return texts.join('\n\n');
}

export function start(preset: string, changes: Changes, below: Below): Simulation {
  return Simulation.create(
    applyChanges(presetScenario(preset), { ...changes, 'run.seed': String(below(1e9)) }),
  );
}

export function stepUntil(simulation: Simulation, isThere: () => boolean): void {
  for (; !isThere(); simulation.step())
    assert(!simulation.finished, 'an exercise’s run meets what it looks for');
}

export function shuffled<T>(items: T[], below: Below): T[] {
  const left = [...items];
  return items.map(() => left.splice(below(left.length), 1)[0]);
}

/** A value that a student may arrive at, and the mistake that leads to it. */
export type Option = [choice: string, whyWrong: string];

/** The right choice and the first three mistakes that give other values. */
export function optionsOf(right: string, mistakes: Option[]): Option[] {
  const all: Option[] = [[right, ''], ...mistakes];
  return all.filter(([choice], i) => all.findIndex(([other]) => other === choice) === i).slice(0, 4);
}

export function choicesOf(
  right: string,
  options: Option[],
): Pick<Exercise, 'choices' | 'answer' | 'whyWrong'> {
  const choices = options.map(([choice]) => choice);
  return { choices, answer: choices.indexOf(right), whyWrong: options.map(([, why]) => why) };
}
