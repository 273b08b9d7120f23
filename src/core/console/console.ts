// The console, the same in the page and in `smrlab shell`. A refused command gives one line that starts
// with "error:", and the console goes on.

import { InputError, quote } from '../base/errors.ts';
import { CACHE_COMMANDS } from '../bcache/commands.ts';
import { PolicyError } from '../policy/policy.ts';
import { POOL_COMMANDS } from '../pool/commands.ts';
import type { Simulation } from '../run/simulation.ts';
import { FILE_COMMANDS } from '../shingledfs/file-commands.ts';
import { HANDLE_COMMANDS } from '../shingledfs/handle-commands.ts';
import { wordsOf, type ConsoleCommand, type ConsoleContext } from '../system/words.ts';
import { DEVICE_COMMANDS } from './device-commands.ts';
import { FSCK_COMMAND } from './fsck-command.ts';
import { IO_COMMANDS } from './io-commands.ts';
import { ZONE_COMMANDS } from './zone-commands.ts';

const COMMANDS: Map<string, ConsoleCommand> = new Map<string, ConsoleCommand>(
  Object.entries<ConsoleCommand>({
    ...FILE_COMMANDS,
    ...HANDLE_COMMANDS,
    ...IO_COMMANDS,
    ...ZONE_COMMANDS,
    ...CACHE_COMMANDS,
    ...DEVICE_COMMANDS,
    ...POOL_COMMANDS,
    fsck: FSCK_COMMAND,
    help: {
      usage: 'help',
      isPassive: () => true,
      help: 'this list',
      parse:
        (_words, { simulation }) =>
        () =>
          [...COMMANDS.values()]
            .filter(({ needs }) => !needs || simulation.stack[needs])
            .map(({ usage, help }) => `${usage.padEnd(22)}  ${help}`),
    },
  }),
);

export class Console {
  readonly context: ConsoleContext;

  constructor(simulation: Simulation, { holdsRecovery = false }: { holdsRecovery?: boolean } = {}) {
    this.context = { simulation, volume: 0, holdsRecovery };
  }

  /** False for a line that only looks, or that cannot be read. */
  mayChange(line: string): boolean {
    try {
      const words = wordsOf(line);
      const command = COMMANDS.get(words.take('the command').toLowerCase());
      command?.parse(words, this.context);
      words.end();
      return command !== undefined && !command.isPassive?.(line);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Returns the lines that the command prints. `volume` takes the place of the one in use. */
  execute(line: string, volume?: number): string[] {
    const context = volume === undefined ? this.context : { ...this.context, volume };
    let usage = '';
    try {
      const words = wordsOf(line);
      if (words.isEmpty) return [];
      const name = words.take('the command');
      const command = COMMANDS.get(name.toLowerCase());
      if (!command) return [`error: ${quote(name)} is not a command; help lists them`];
      usage = ` (${command.usage})`;
      const action = command.parse(words, context);
      words.end();
      usage = '';
      const wasRecovering =
        context.simulation.isRecovering && !['powercut', 'recover'].includes(name.toLowerCase());
      const lines = action();
      return wasRecovering && !context.simulation.isRecovering
        ? ['note: the recovery from the power cut was finished first', ...lines]
        : lines;
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PolicyError) throw error;
      return [`error: ${error.message.replaceAll('\n', '; ')}${usage}`];
    }
  }
}
