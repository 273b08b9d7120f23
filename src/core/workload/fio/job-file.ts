// The syntax of a fio job file: sections of options, where each [global] applies to the jobs below it.

import { InputError, quote } from '../../base/errors.ts';
import { KIB, MS, SECOND } from '../../base/units.ts';

const ALIASES: Partial<Record<string, string>> = {
  readwrite: 'rw',
  blocksize: 'bs',
  blocksize_range: 'bsrange',
  ba: 'blockalign',
  io_limit: 'io_size',
  fileoffset: 'offset',
  timeout: 'runtime',
  wait_for_previous: 'stonewall',
};

export interface JobOption {
  name: string;
  value: string;
  line: number;
}

export interface Job {
  name: string;
  line: number;
  /** The global ones first. Of two with one name, the later counts. */
  options: JobOption[];
}

const SECTION = /^\[([^\]]+)\]$/;
const OPTION = /^([a-z_][\w-]*)\s*(?:=\s*(.*))?$/i;

function linesOf(text: string): string[] {
  return text.split(/\r\n|\n|\r/).map((line) => line.replace(/[;#].*/, '').trim());
}

/** Is given the start of a file. */
export function looksLikeJobFile(text: string): boolean {
  const lines = linesOf(text).filter(Boolean);
  const first = lines.slice(0, 5).findIndex((line) => SECTION.test(line));
  return first >= 0 && lines.slice(first + 1).some((line) => OPTION.exec(line)?.[2] !== undefined);
}

export function parseJobFile(text: string, warn: (message: string) => void): Job[] {
  const jobs: Job[] = [];
  const globals: JobOption[] = [];
  let current: JobOption[] | null = null;
  for (const [index, content] of linesOf(text).entries()) {
    const line = index + 1;
    const [section, option] = [SECTION.exec(content), OPTION.exec(content)];
    if (section) {
      const name = section[1].trim();
      current = name.toLowerCase() === 'global' ? globals : [...globals];
      if (current !== globals) jobs.push({ name, line, options: current });
    } else if (current && option) {
      const name = option[1].toLowerCase();
      current.push({
        name: (Object.hasOwn(ALIASES, name) && ALIASES[name]) || name,
        value: (option[2] ?? '').replace(/^"(.*)"$/, '$1'),
        line,
      });
    } else if (current && content) {
      const cause = /^include\s/i.test(content) ? 'includes another file; paste it in' : 'is not NAME=VALUE';
      throw new InputError(`line ${line}: ${quote(content)} ${cause}`);
    } else if (content) {
      warn(`line ${line} stands above the first section, and is ignored`);
    }
  }
  if (jobs.length === 0) throw new InputError('it has no job: a section such as [name], other than [global]');
  return jobs;
}

/** With fio's default `kb_base` of 1024, 1k is 1024 and 1Ki is 1000. With 1000 it is the other way round. */
export function fioNumber(text: string, kbBase: number): number {
  const match = /^(0x[\da-f]+|\d+)\s*(?:([kmgtp])(i)?)?b?$/i.exec(text.trim());
  if (!match) throw new InputError(`${quote(text)} is not a whole number, such as 4096 or 4k`);
  let value = Number(match[1]);
  const base = Boolean(match[3]) === (kbBase === KIB) ? 1000 : KIB;
  for (let i = match[2] ? 'kmgtp'.indexOf(match[2].toLowerCase()) : -1; i >= 0; i--) value *= base;
  if (Number.isSafeInteger(value)) return value;
  throw new InputError(`${quote(text)} is too large`);
}

const TIME_UNITS = {
  us: 1,
  usec: 1,
  ms: MS,
  msec: MS,
  s: SECOND,
  sec: SECOND,
  m: 60 * SECOND,
  h: 3600 * SECOND,
  d: 86400 * SECOND,
};

/** In microseconds. */
export function fioTime(text: string, defaultUnitUs: number): number {
  const match = /^(\d+)\s*(us|usec|ms|msec|s|sec|m|h|d)?$/.exec(text.trim().toLowerCase());
  if (!match) throw new InputError(`${quote(text)} is not a time, such as 30, 500ms or 2m`);
  return Number(match[1]) * (match[2] ? TIME_UNITS[match[2] as keyof typeof TIME_UNITS] : defaultUnitUs);
}
