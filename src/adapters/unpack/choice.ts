// Which members of the archives are read: those that the user names, or else the only trace that there is.

import { InputError, quote } from '../../core/base/errors.ts';
import { compareNaturally } from '../../core/base/text.ts';
import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import type { Member } from './members.ts';

/** What follows the device's name in the files that blktrace writes, one for each CPU. */
export const PER_CPU_ENDING = /\.blktrace\.\d+(\.(gz|bz2|xz|zst))?$/;
export const NO_MEMBERS = 'it is not a tar or zip archive, so it has no members to pick from';
const MOST_LISTED = 30;
const MOST_NAMED = 3;

export type NamedMember = Member & { name: string };

/** What a user can pick: one member, or the per-CPU files of one device. */
export interface Choice {
  name: string;
  /** As it would be after unpacking the archive. */
  sizeBytes: number;
  about: string;
  isPassedOver: boolean;
}
export type MemberChoice = Choice & { members: NamedMember[] };

export interface Listing {
  /** The files that are no archives. */
  loose: NamedMember[];
  archives: { name: string; choices: MemberChoice[] }[];
}

/** Keeps the error's class, which tells the host what to offer. */
export function named(name: string, error: unknown): unknown {
  if (error instanceof InputError && name !== '') error.message = `${name}: ${error.message}`;
  return error;
}

/** The archive holds several traces, and the user has named none. */
export class OpenChoice extends InputError {}

function choiceOf(name: string, members: NamedMember[]): MemberChoice {
  const { about } = members.find(({ kind }) => kind !== 'other') ?? members[0];
  return {
    name,
    sizeBytes: members.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    about: members.length > 1 ? `${about}${about && ', '}${members.length} per-CPU files` : about,
    isPassedOver: members.every(({ kind }) => kind === 'other'),
    members,
  };
}

/** The choices in one archive, with those that may be traces first. `prefix` starts their names. */
export function choicesOf(members: Member[], prefix: string): MemberChoice[] {
  const [groups, counts] = [new Map<string, NamedMember[]>(), new Map<string, number>()];
  for (const member of members) {
    const path = `${prefix}${member.path}`;
    const count = (counts.get(path) ?? 0) + 1;
    counts.set(path, count);
    // An archive can hold one name twice.
    const suffix = count > 1 ? ` (${count})` : '';
    const name = path.replace(PER_CPU_ENDING, '.blktrace.*') + suffix;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push({ ...member, name: path + suffix });
  }
  const choices = [...groups].map(([name, group]) =>
    choiceOf(group.length > 1 ? name : group[0].name, group),
  );
  // A short text beside a trace is a note on it, unless its name makes it another part.
  const shapeOf = (name: string): string => name.replace(/\d+/g, '0');
  const traces = choices.filter((choice) => choice.members.some(({ kind }) => kind === 'trace'));
  const shapes = new Set(traces.map(({ name }) => shapeOf(name)));
  for (const choice of traces.length > 0 ? choices : [])
    choice.isPassedOver ||=
      choice.members.every(({ isSmall }) => isSmall) && !shapes.has(shapeOf(choice.name));
  return choices.sort(
    (a, b) => Number(a.isPassedOver) - Number(b.isPassedOver) || compareNaturally(a.name, b.name),
  );
}

export function listingOf(choices: Choice[], most: number = Infinity): string[] {
  const listed = choices.slice(0, most);
  const width = listed.reduce((widest, { name }) => Math.max(widest, Math.min(name.length, 60)), 0);
  const lines = listed.map(({ name, sizeBytes, about, isPassedOver }) => {
    const size = formatBytes(sizeBytes).padStart(9);
    return `  ${name.padEnd(width)}  ${size}  ${isPassedOver ? 'passed over: ' : ''}${about}`.trimEnd();
  });
  const unlisted = choices.length - listed.length;
  return unlisted > 0 ? [...lines, `  and ${formatCount(unlisted)} more (--list-members)`] : lines;
}

function withListing(sentence: string, choices: Choice[]): string {
  return [`${sentence}:`, ...listingOf(choices, MOST_LISTED)].join('\n');
}

function onlyTraceOf(choices: MemberChoice[]): MemberChoice {
  const traces = choices.filter(({ isPassedOver }) => !isPassedOver);
  if (traces.length === 1) return traces[0];
  if (choices.length === 0) throw new InputError('the archive holds no files');
  if (traces.length === 0) throw new InputError(withListing('the archive holds no trace', choices));
  const sentence = `the archive holds ${formatCount(traces.length)} files that may be traces; pick one or more (--member NAME)`;
  throw new OpenChoice(withListing(sentence, traces));
}

/** By the whole name; else by a name without its folders; else by a folder or a pattern with * and ?. */
function membersNamed(wanted: string, choices: MemberChoice[]): NamedMember[] {
  const text = wanted.normalize().replace(/^(\.\/)+|\/$/g, '');
  const singles = choices.flatMap(({ members }) =>
    members.length > 1 ? members.map((member) => choiceOf(member.name, [member])) : [],
  );
  const all = [...choices, ...singles];
  for (const fits of [
    (name: string) => name === text,
    (name: string) => [text, `${text}.blktrace.*`].some((each) => `/${name}`.endsWith(`/${each}`)),
  ]) {
    const found = all.filter(({ name }) => fits(name));
    if (found.length === 1) return found[0].members;
    if (found.length > 1)
      throw new InputError(
        withListing(`several members are called ${quote(wanted)}; give the whole name`, found),
      );
  }
  const pattern = text.replace(/\*+|[?$()+.[\\\]^{|}]/g, (sign) =>
    sign[0] === '*' ? '.*' : sign === '?' ? '.' : `\\${sign}`,
  );
  const glob = new RegExp(`(^|/)${pattern}($|/)`);
  const found = all.filter(({ name, isPassedOver }) => !isPassedOver && glob.test(name));
  if (found.length > 0) return found.flatMap(({ members }) => members);
  throw new InputError(withListing(`no member is called ${quote(wanted)}; there are`, choices));
}

export function pickMembers({ loose, archives }: Listing, wanted: string[]): NamedMember[] {
  if (wanted.length > 0 && archives.length === 0) throw new InputError(NO_MEMBERS);
  const choices = archives.flatMap((archive) => archive.choices);
  const members = wanted.flatMap((name) => membersNamed(name, choices));
  for (const archive of wanted.length > 0 ? [] : archives) {
    try {
      members.push(...onlyTraceOf(archive.choices).members);
    } catch (error) {
      throw named(archive.name, error);
    }
  }
  // Rows with the same time play in the order of their files, so that must not depend on the order of picking.
  const picked = new Set(members);
  return [...loose, ...choices.flatMap((choice) => choice.members).filter((member) => picked.has(member))];
}

function namesOf(choices: { name: string }[]): string {
  const more = choices.length - MOST_NAMED;
  const names = choices.slice(0, MOST_NAMED).map(({ name }) => name);
  return names.join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}

/** Says what was read from the archives, and what was not. */
export function notesOn(picked: Set<NamedMember>, choices: MemberChoice[]): string[] {
  const isPicked = (member: NamedMember): boolean => picked.has(member);
  const read = choices.flatMap<{ name: string }>((choice) =>
    choice.members.every(isPicked) ? [choice] : choice.members.filter(isPicked),
  );
  const left = choices.filter(({ members }) => !members.every(isPicked));
  const passedOver = left.filter(({ isPassedOver }) => isPassedOver);
  const others = left
    .flatMap(({ isPassedOver, members }) => (isPassedOver ? [] : members))
    .filter((member) => !isPicked(member));
  return [
    read.length > 0 && `Read from the archive: ${namesOf(read)}.`,
    others.length > 0 && `Not picked: ${plural(others.length, 'other file')} (${namesOf(others)}).`,
    passedOver.length > 0 && `Passed over, as no trace: ${namesOf(passedOver)}.`,
  ].filter((note) => note !== false);
}
