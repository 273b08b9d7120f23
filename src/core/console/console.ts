// The console, the same in the page and in `smrlab shell`. A refused command gives one line that starts
// with "error:", and the console goes on.

import { InputError, quote } from '../base/errors.ts';
import { PolicyError } from '../policy/policy.ts';
import { noFileSystem } from '../run/no-file-system.ts';
import type { Simulation } from '../run/simulation.ts';
import type { ConsoleCommand, ConsoleContext } from '../system/command.ts';
import { wordsOf } from '../system/words.ts';
import { SYSTEMS } from '../systems.ts';
import { DEVICE_COMMANDS } from './device-commands.ts';
import { IO_COMMANDS } from './io-commands.ts';
import { RUN_COMMANDS } from './run-commands.ts';
import { ZONE_COMMANDS } from './zone-commands.ts';

type Command = ConsoleCommand<Simulation>;

const SHARED_COMMANDS: Record<string, Command> = {
  ...IO_COMMANDS,
  ...ZONE_COMMANDS,
  ...RUN_COMMANDS,
  ...DEVICE_COMMANDS,
  help: {
    usage: 'help',
    isPassive: () => true,
    help: 'print this list',
    parse:
      (_words, { simulation }) =>
      () =>
        [...commandsOf(simulation).values()].map(({ usage, help }) => `${usage.padEnd(22)}  ${help}`),
  },
};

function commandsOf({ system, stack }: Simulation): Map<string, Command> {
  const all = Object.entries<Command>({ ...system.commands, ...SHARED_COMMANDS });
  return new Map(all.filter(([, { needsFiles }]) => !needsFiles || stack.fs));
}

function whyUnknown(name: string, { stack }: Simulation): string {
  const key = name.toLowerCase();
  const owners = SYSTEMS.filter(({ commands }) => Object.hasOwn(commands, key));
  if (owners.length === 0) return `${quote(name)} is not a command; help lists them`;
  const [{ commands, title, presets }] = owners;
  return commands[key].needsFiles && !stack.fs
    ? `${noFileSystem(owners)} (${commands[key].usage})`
    : `this scenario has no ${title}; try ${presets[0].name}`;
}

export class Console {
  readonly context: ConsoleContext<Simulation>;
  private readonly commands: Map<string, Command>;

  constructor(simulation: Simulation, { holdsRecovery = false }: { holdsRecovery?: boolean } = {}) {
    this.context = { simulation, volume: 0, holdsRecovery };
    this.commands = commandsOf(simulation);
  }

  /** The usage of a line's command, and what it does. It is empty if there is no such command. */
  helpFor(line: string): string {
    const command = this.commands.get(line.trim().split(/\s/)[0].toLowerCase());
    return command ? `${command.usage}: ${command.help}` : '';
  }

  /** False for a line that only looks, or that cannot be read. */
  mayChange(line: string): boolean {
    try {
      const words = wordsOf(line);
      const command = this.commands.get(words.take('the command').toLowerCase());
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
      const command = this.commands.get(name.toLowerCase());
      if (!command) return [`error: ${whyUnknown(name, context.simulation)}`];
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
