// A job's options, read by name. It knows which were never asked for, and which line each value came from.

import { InputError } from '../../base/errors.ts';
import { KIB, spellSize } from '../../base/units.ts';
import { fioNumber, fioTime, type Job, type JobOption } from './job-file.ts';

export class JobOptions {
  private readonly asked = new Set<string>();
  private readonly kbBase: number;

  constructor(readonly job: Job) {
    this.kbBase = this.read(['kb_base'], Number) ?? KIB;
  }

  /** The last one that has any of these names. */
  last(...names: string[]): JobOption | undefined {
    for (const name of names) this.asked.add(name);
    return this.job.options.findLast(({ name }) => names.includes(name));
  }

  read<T>(names: string[], parse: (value: string, name: string) => T): T | undefined {
    const option = this.last(...names);
    try {
      if (option?.value.includes('$'))
        throw new InputError('variables are not expanded here; write the value out');
      return option && parse(option.value.toLowerCase(), option.name);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`line ${option?.line}: ${option?.name}: ${error.message}`)
        : error;
    }
  }

  readonly numberOf = (text: string): number => fioNumber(text, this.kbBase);

  number(...names: string[]): number | undefined {
    return this.read(names, this.numberOf);
  }

  /** Bytes, or a percentage, which stays text. */
  amount(name: string): number | `${number}%` | undefined {
    return this.read([name], (value) =>
      /^\d+%$/.test(value) ? (`${parseInt(value, 10)}%` as const) : this.numberOf(value),
    );
  }

  time(name: string, defaultUnitUs: number): number | undefined {
    return this.read([name], (value) => fioTime(value, defaultUnitUs));
  }

  isOn(name: string): boolean {
    return this.read([name], (value) => value !== '0' && value !== 'false') ?? false;
  }

  /** fio's sizes, in a mix or a range, as ours. */
  spellSizes(text: string): string {
    return text.replace(
      /(^|[:-])([^:/-]+)/g,
      (_all, before: string, size: string) => before + spellSize(this.numberOf(size)),
    );
  }

  get ignored(): JobOption[] {
    return this.job.options.filter(({ name }) => !this.asked.has(name));
  }
}
