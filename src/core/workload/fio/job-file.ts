// The syntax of a fio job file: sections of options, where each [global] applies to the jobs below it.
// A job may name any file to include, so no message repeats what stands in one.

import { InputError, quote } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import { MIB } from '../../base/units.ts';
import type { Outside } from './job-sources.ts';
import { FIO_CALL, hasSections, INCLUDE, linesOf, OPTION, SECTION } from './job-text.ts';
import { kindOfOption, mainNameOf } from './option-names.ts';

export interface Origin {
  line: number;
  /** Unless it is the job's own. */
  file?: string;
}

export interface JobOption extends Origin {
  name: string;
  value: string;
}

export interface Job extends Origin {
  name: string;
  /** The global ones first. Each name comes once. */
  options: JobOption[];
}

/** What is left of a shell's prompt, when a job has been copied from a terminal. */
const PROMPT = /^(\$(\s|$)|\[?[\w.-]+@[\w.-]+[: ][^=]*$)/;
const DEEPEST_INCLUDE = 8;
const MOST_INCLUDES = 1024;
const MOST_JOBS = 4096;
/** Their variables only make up a name. */
const NAMES = ['filename', 'filename_format', 'directory', 'name', 'replay_redirect', 'verify_pattern'];

export function spellOrigin({ line, file }: Origin): string {
  return `line ${line}${file === undefined ? '' : ` of ${quote(file)}`}`;
}

export class JobParser {
  readonly jobs: Job[] = [];
  readonly unknown = new Set<string>();
  /** If there are any, only jobs with these names are played. */
  sections: string[] = [];
  private globals: JobOption[] = [];
  private current: JobOption[] | null = null;
  private startsGroup = false;
  private includes = 0;

  constructor(
    readonly outside: Outside,
    readonly warn: (message: string) => void,
  ) {}

  /** What follows is a run of fio of its own, which may wait for those before it. */
  beginRun(waits: boolean): void {
    this.current = this.globals = [];
    this.startsGroup = waits;
    this.sections = [];
  }

  addSection(name: string, origin: Origin): void {
    const isGlobal = name.toLowerCase() === 'global';
    this.current = isGlobal ? this.globals : [...this.globals];
    if (isGlobal || (this.sections.length > 0 && !this.sections.includes(name))) return;
    if (this.jobs.push({ ...origin, name, options: this.current }) > MOST_JOBS)
      throw new InputError(`it has more than ${MOST_JOBS} jobs`);
    if (this.startsGroup) this.addOption('stonewall', '', origin);
    this.startsGroup = false;
  }

  addOption(written: string, text: string, origin: Origin): void {
    const name = mainNameOf(written.toLowerCase());
    const kind = kindOfOption(name);
    if (kind === 'unknown')
      this.unknown.add(
        origin.file === undefined
          ? `${name.slice(0, 40)} (line ${origin.line})`
          : `one in ${spellOrigin(origin)}`,
      );
    if (kind === 'unknown' || kind === 'harmless' || !this.current) return;
    const bare = text.replace(/^"(.*)"$|^'(.*)'$/, '$1$2');
    const value = kind === 'played' ? this.outside.expand(bare, !NAMES.includes(name)) : bare;
    const earlier = this.current.findIndex((option) => option.name === name);
    if (earlier >= 0) this.current.splice(earlier, 1);
    this.current.push({ ...origin, name, value });
  }

  private textOf(name: string): string | null {
    if (++this.includes > MOST_INCLUDES) throw new InputError(`it includes more than ${MOST_INCLUDES} files`);
    const source = this.outside.file(name);
    if (source && source.sizeBytes > MIB)
      throw new InputError(`${quote(name)} is larger than 1 MiB, so it is no part of a fio job`);
    return source && decodeText(source.read(0, source.sizeBytes));
  }

  private include(name: string, from: Origin, depth: number): void {
    if (depth > DEEPEST_INCLUDE)
      throw new InputError(
        `${spellOrigin(from)}: files include one another more than ${DEEPEST_INCLUDE} deep, or in a circle`,
      );
    const file = /^([/\\]|[a-z]:)/i.test(name) ? name : (from.file ?? '').replace(/[^/\\]*$/, '') + name;
    const lines = linesOf(this.textOf(file) ?? '');
    const isKnown = (line: string): boolean =>
      INCLUDE.test(line) ||
      kindOfOption(mainNameOf(OPTION.exec(line)?.[1].toLowerCase() ?? '')) !== 'unknown';
    const bad = lines.findIndex((line) => line && !OPTION.test(line) && !INCLUDE.test(line));
    if (bad >= 0)
      throw new InputError(
        `${spellOrigin({ line: bad + 1, file })} is not NAME=VALUE; an included file holds only options, and no sections`,
      );
    if (lines.some(Boolean) && !lines.some(isKnown))
      throw new InputError(`${spellOrigin(from)}: ${quote(file)} holds none of fio’s options`);
    lines.forEach((content, i) => this.addLine(content, { line: i + 1, file }, depth));
  }

  private addLine(written: string, origin: Origin, depth: number): void {
    const content = written.startsWith('${') ? this.outside.expand(written) : written;
    const [include, option] = [INCLUDE.exec(content), OPTION.exec(content)];
    if (include) this.include(this.outside.expand(include[1].replace(/^"(.*)"$/, '$1')), origin, depth + 1);
    else if (option) this.addOption(option[1], option[2] ?? '', origin);
    else if (content && !content.startsWith('${'))
      throw new InputError(
        `${spellOrigin(origin)}${origin.file === undefined ? `: ${quote(content)}` : ''} is not NAME=VALUE`,
      );
  }

  addText(text: string, file?: string): void {
    this.current = null;
    for (const [index, content] of linesOf(text).entries()) {
      const origin = { line: index + 1, file };
      if (content.startsWith('```')) continue;
      if (this.jobs.length > 0 && (PROMPT.test(content) || (FIO_CALL.test(content) && !OPTION.test(content))))
        return this.warn(`${spellOrigin(origin)} is for a shell, so it and all that follows are ignored`);
      const section = SECTION.exec(content);
      if (section) this.addSection(section[1].trim(), origin);
      else if (this.current as JobOption[] | null) this.addLine(content, origin, 0);
      else if (content) this.warn(`${spellOrigin(origin)} stands above the first section, and is ignored`);
    }
  }

  /** One that a command names. Its global options end with it, and the next file waits for its jobs. */
  addJobFile(name: string): void {
    const text = this.textOf(name);
    if (text === null) return;
    if (!hasSections(text)) throw new InputError(`${quote(name)} is not a fio job file`);
    const { globals } = this;
    this.globals = [...globals];
    this.addText(text, name);
    [this.globals, this.startsGroup] = [globals, true];
  }
}
