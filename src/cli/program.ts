// What all commands share. Exit status: 0 for success, 1 when a check finds a fault, 2 for bad input.
// Results go to standard output; progress, warnings and errors go to standard error.

import { getSystemErrorMap } from 'node:util';
import { CommanderError, type Command } from 'commander';
import { InputError, quote } from '../core/base/errors.ts';

export const Exit = { Fault: 1, BadInput: 2 } as const;

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

export function note(message: string): void {
  process.stderr.write(`note: ${message}\n`);
}

/** One line on a terminal, once the work has taken a while. Ctrl-C ends any command. */
export class Progress {
  private nextMs = performance.now() + 500;
  private isShown = false;

  constructor(private readonly what: string) {}

  show(share: number): void {
    if (!process.stderr.isTTY || performance.now() < this.nextMs) return;
    process.stderr.write(`\r${this.what}: ${Math.floor(100 * share)}%`);
    [this.nextMs, this.isShown] = [performance.now() + 200, true];
  }

  end(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
  }
}

/** For an option that can be given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function print(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${quote(text)} is not a whole number`);
}

/** Whatever is wrong with a file, as an error under its name. */
export function blameFile(path: string, error: unknown): Error {
  const failure = error as NodeJS.ErrnoException;
  const cause =
    error instanceof InputError ? error.message : getSystemErrorMap().get(failure.errno ?? 0)?.[1];
  return cause ? new InputError(`${path}: ${cause}`) : failure;
}

export function withFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw blameFile(path, error);
  }
}

function overrideExits(command: Command): void {
  command.exitOverride().commands.forEach(overrideExits);
}

export async function runProgram(program: Command): Promise<void> {
  overrideExits(program);
  // A reader such as `head` may stop listening.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : Exit.BadInput;
    } else if (error instanceof InputError) {
      for (const line of error.message.split('\n')) process.stderr.write(`error: ${line}\n`);
      process.exitCode = Exit.BadInput;
    } else {
      throw error;
    }
  }
}
