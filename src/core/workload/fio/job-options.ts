// A job's options, read by name. An error names the line that the value came from.

import { InputError, quote } from '../../base/errors.ts';
import { KIB, spellSize } from '../../base/units.ts';
import { spellOrigin, type Job, type JobOption } from './job-file.ts';
import { fioNumber, fioTime } from './values.ts';

/** Bytes. A percentage stays text, and so do zones while their size is not known. */
export type Amount = number | `${number}%` | `${number}z`;

export function spellAmount(amount: Amount): string {
  return typeof amount === 'string' ? amount : spellSize(amount);
}

export class JobOptions {
  private readonly kbBase: number;

  constructor(
    readonly job: Job,
    readonly warn: (message: string) => void,
  ) {
    this.kbBase = Number(this.choice('kb_base', ['1024', '1000']) ?? KIB);
  }

  /** The last one that has any of these names. */
  last(...names: string[]): JobOption | undefined {
    return this.job.options.findLast(({ name }) => names.includes(name));
  }

  /** A value from another file is not repeated. */
  refuse(name: string, message: string): never {
    const option = this.last(name) ?? this.job;
    const cause = option.file === undefined ? message : message.replace(/"(?:[^"\\]|\\.)*"/g, 'its value');
    throw new InputError(`${spellOrigin(option)}: ${name}: ${cause}`);
  }

  read<T>(names: string[], parse: (value: string, name: string) => T): T | undefined {
    const option = this.last(...names);
    try {
      return option && parse(option.value.toLowerCase(), option.name);
    } catch (error) {
      if (option && error instanceof InputError) this.refuse(option.name, error.message);
      throw error;
    }
  }

  readonly numberOf = (text: string): number => fioNumber(text, this.kbBase);

  number(...names: string[]): number | undefined {
    return this.read(names, this.numberOf);
  }

  choice<const V extends string>(name: string, choices: V[]): V | undefined {
    return this.read([name], (value) => {
      const found = choices.find((each) => each === value);
      if (found) return found;
      throw new InputError(`${quote(value)} is none of ${choices.join(', ')}`);
    });
  }

  amount(name: string): Amount | undefined {
    return this.read([name], (value): Amount => {
      const count = parseInt(value, 10);
      if (/^\d+\s*%$/.test(value)) return `${count}%`;
      if (!/^\d+z$/.test(value)) return this.numberOf(value);
      if (this.last('zonemode')?.value.toLowerCase() !== 'zbd')
        throw new InputError('a size in zones needs zonemode=zbd');
      const zoneBytes = this.number('zonesize');
      return zoneBytes || count === 0 ? count * (zoneBytes ?? 0) : `${count}z`;
    });
  }

  /** For reads, writes and trims. The last in the list counts for the rest, and a blank stands for the default. */
  triple<T>(name: string, parse: (value: string, name: string) => T, fallback: T): [T, T, T] | undefined {
    return this.read([name], (value) => {
      const [read, write = read, trim = write] = value
        .split(',')
        .map((part) => (part.trim() ? parse(part.trim(), name) : fallback));
      return [read, write, trim];
    });
  }

  time(name: string, defaultUnitUs: number): number | undefined {
    return this.read([name], (value) => fioTime(value, defaultUnitUs));
  }

  isOn(name: string): boolean {
    return this.read([name], (value) => value !== '0' && value !== 'false') ?? false;
  }
}
