// A fio command as people paste it, with its prompt, its sudo and its quotes. Nothing in it is ever run.

import { InputError, quote } from '../../base/errors.ts';
import type { JobParser } from './job-file.ts';
import { FIO_CALL, shellLinesOf } from './job-text.ts';
import { kindOfOption, mainNameOf, OPTION_NAMES, SWITCHES } from './option-names.ts';

/** The program's own options, which are no part of a job. */
const OWN_SWITCHES =
  'minimal append-terse readonly parse-only showcmd warnings-fatal bandwidth-log version help'.split(' ');
const OWN_OPTIONS = (
  'section output output-format terse-version eta eta-interval eta-newline status-interval debug alloc-size ' +
  'max-jobs idle-prof aux-path client remote-config trigger trigger-file trigger-timeout trigger-remote'
).split(' ');
const ALL_NAMES = [...OPTION_NAMES, ...OWN_SWITCHES, ...OWN_OPTIONS];

/** A part of a word: something quoted, an escape, a substitution, or plain characters. */
const PART =
  /['‘]([^'’]*)['’]|["“]([^"”]*)["”]|\\([\s"'$()*;&|<>])|(\$\(\(.*?\)\)|\$\([^)]*\)|`[^`]*`)|([^\s"'“‘;&|<>])/y;
const FIO_KEYWORDS = /^(pagesize|ncpus|mb_memory|jobname|jobnum|filenum)/;

/** What a shell would substitute, in the notation of a job file. */
function substituted(text: string): string {
  return text
    .replace(/\$\(nproc[^)]*\)|`nproc[^`]*`/g, () => '$ncpus')
    .replace(/\$\((\(.*\))\)/, '$1')
    .replace(/\$([a-z_]\w*|\d)/gi, (all, name: string) => (FIO_KEYWORDS.test(name) ? all : `\${${name}}`));
}

/** The words up to the end of a command, and the text from there on. */
function wordsOf(text: string, line: number): { words: string[]; rest: string } {
  const words: string[] = [];
  let [at, word] = [0, ''];
  for (;;) {
    PART.lastIndex = at;
    const match = PART.exec(text);
    // A backslash before a space is what remains of a line's end, once lines have been run together.
    const isBlank = match ? word === '' && match[3]?.trim() === '' : /\s/.test(text[at] ?? '');
    if (match && !isBlank && !(word === '' && match[0] === '#')) {
      word += match.slice(1).find((part) => part !== undefined);
      at = PART.lastIndex;
      continue;
    }
    if (word !== '' && !(/^\d$/.test(word) && text[at] === '>')) words.push(substituted(word));
    word = '';
    if (isBlank) at += match ? 2 : 1;
    else if (/["'“‘]/.test(text[at] ?? '')) throw new InputError(`line ${line}: a quote is not closed`);
    else return { words, rest: text[at] === '#' ? '' : text.slice(at) };
  }
}

/** Like fio, it takes any start of a name that only one option has. */
function fullNameOf(written: string, line: number): string {
  if (ALL_NAMES.includes(written)) return mainNameOf(written);
  const names = [...new Set(ALL_NAMES.filter((name) => name.startsWith(written)).map(mainNameOf))];
  if (names.length <= 1) return names.at(0) ?? written;
  throw new InputError(
    `line ${line}: the option ${quote(written)} could be ${names.slice(0, 6).join(' or ')}`,
  );
}

function optionsOf(words: string[], line: number): { options: [string, string][]; files: string[] } {
  const [options, files]: [[string, string][], string[]] = [[], []];
  const isOption = (word: string): boolean => /^[-–—]+[a-z]/i.test(word);
  for (let i = 0; i < words.length; i++) {
    if (!isOption(words[i])) {
      files.push(words[i]);
      continue;
    }
    const [, written, joined] = /^[-–—]+([^=]*)(?:=(.*))?$/.exec(words[i]) ?? [];
    const name = fullNameOf(written.toLowerCase(), line);
    const next = words.at(i + 1);
    const isSwitch = SWITCHES.includes(name) || OWN_SWITCHES.includes(name);
    const takesNext =
      joined === undefined && next !== undefined && !isOption(next) && (!isSwitch || /^[01]$/.test(next));
    options.push([name, takesNext ? words[++i] : (joined ?? '')]);
  }
  return { options, files };
}

function noteAssignments(parser: JobParser, text: string): void {
  for (const [, name, ...values] of text.matchAll(
    /(?:^|\s)([a-z_]\w*)=(?:"([^"]*)"|'([^']*)'|([^\s;]*))/gi,
  )) {
    const value = substituted(values.find((each) => each !== undefined) ?? '');
    // One that is made of others is asked for, should the job need it.
    if (/[$`]/.test(value.replaceAll('$ncpus', ''))) parser.outside.assigned.delete(name);
    else parser.outside.assigned.set(name, value);
  }
}

/** False if it is no run of fio, such as `apt install fio -y` or `fio --version`. */
function addCommand(parser: JobParser, words: string[], line: number, waits: boolean): boolean {
  if (!words.some((word) => /^[-–—]+[a-z_]{2}|\.(fio|job|ini)$/i.test(word))) return false;
  const { options, files } = optionsOf(words, line);
  const ofJobs = options.filter(([name]) => !OWN_OPTIONS.includes(name) && !OWN_SWITCHES.includes(name));
  if (files.length === 0 && ofJobs.every(([name]) => kindOfOption(name) === 'unknown')) return false;
  parser.beginRun(waits);
  parser.sections = options.filter(([name]) => name === 'section').map(([, value]) => value);
  const hasName = ofJobs.some(([name]) => name === 'name');
  if (!hasName && files.length === 0) parser.addSection('job', { line });
  for (const [name, value] of ofJobs) {
    if (name === 'name') parser.addSection(value, { line });
    else parser.addOption(name, value, { line });
  }
  for (const file of files) parser.addJobFile(parser.outside.expand(file));
  return true;
}

/** Each command runs when the one before it has ended, unless that one ends with &. */
export function parseCommands(parser: JobParser, text: string): void {
  const all = shellLinesOf(text);
  // A # is a root prompt only if no command stands without one.
  const hasBare = all.some((each) => !each.text.startsWith('#') && FIO_CALL.test(each.text));
  let waits = false;
  for (const { text: whole, line } of all.filter((each) => !hasBare || !each.text.startsWith('#'))) {
    if (/^(for|while|until|if)\s/.test(whole))
      parser.warn(
        `line ${line}: the shell’s loops and conditions are not followed, so each command plays once`,
      );
    let rest = whole;
    for (let call; (call = FIO_CALL.exec(rest));) {
      noteAssignments(parser, rest.slice(0, call.index));
      const command = wordsOf(rest.slice(call.index + call[0].length), line);
      rest = command.rest;
      if (addCommand(parser, command.words, line, waits)) waits = !/^[^;]*(?<![&>])&(?![&>])/.test(rest);
    }
    if (/^(export\s+)?\w+=/.test(rest)) noteAssignments(parser, rest);
  }
}
