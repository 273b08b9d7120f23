// What a console command is. A system's commands are offered only in a run of that system.

import { InputError } from '../base/errors.ts';
import type { Run } from './run.ts';
import { Stack } from './stack.ts';
import { Words } from './words.ts';

export interface ConsoleContext<Simulation = Run> {
  simulation: Simulation;
  /** The volume that commands go to. */
  volume: number;
  /** The page shows a recovery step by step, so there a power cut leaves it to be done. */
  holdsRecovery: boolean;
}

export interface ConsoleCommand<Simulation = Run> {
  usage: string;
  help: string;
  /** It is offered only in a run that has a file system. */
  needsFiles?: boolean;
  /** It only looks, so it is no part of the run's story. */
  isPassive?: (line: string) => boolean;
  /** Reads the arguments, and returns what to do. So a line with a bad word does nothing at all. */
  parse(words: Words, context: ConsoleContext<Simulation>): () => string[];
}

export type Commands<Built extends Stack> = Record<string, ConsoleCommand<Run<Built>>>;

/** Takes the name of a volume, and returns its number. */
export function volumeNamed(words: Words, { stack }: Run, prefix: string = ''): number {
  const names = stack.volumes.map(({ name }) => name);
  const choices = names.filter((name) => name.startsWith(prefix));
  if (choices.length === 0) throw new InputError(`there is no ${prefix} volume`);
  return names.indexOf(words.oneOf('the volume', choices));
}

/** What `fsck` prints. */
export function faultLines(faults: string[]): string[] {
  return faults.length > 0 ? faults.map((fault) => `fault: ${fault}`) : ['clean'];
}
