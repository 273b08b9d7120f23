// "Start from my machine": the scenario that matches the output of an administrator's tools, with an account of
// what was taken from that output, what had to be assumed, and what a run cannot have.

import { InputError } from '../base/errors.ts';
import { formatBytes, formatCount, plural } from '../base/units.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { rejectProblems } from '../scenario/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { takeSettings } from './cache-settings.ts';
import { cacheSizeOf, diskSizeOf, takeSizes } from './cache-sizes.ts';
import { complete } from './complete.ts';
import { Draft, type Assumed, type LeftOut, type Taken } from './draft.ts';
import { fieldCasesIn, type FieldCase } from './field-cases.ts';
import { isDetached, type CacheSet } from './reports/cache-sets.ts';
import { nameOf } from './reports/facts.ts';
import type { Reports } from './reports/reports.ts';
import type { ZonedDisk } from './reports/zoned-disks.ts';
import { smallerSizes } from './scale-down.ts';
import { takeZonedDisk, zoneBytesOf, zoneCountOf } from './zone-settings.ts';

/** The kinds of disk that no report tells apart, since both look the same to Linux. */
export const HIDDEN_KINDS = ['conventional', 'drive-managed'] as const;
const MOST_UNREAD = 5;

/** What one run can hold: a cache set, a zoned disk, or the one before the other. */
export interface Subject {
  title: string;
  set?: CacheSet;
  zoned?: ZonedDisk;
}

export interface Machine {
  subject: Subject;
  /** The titles of all that the reports describe, of which `subject` is one. */
  choices: string[];
  scenario: Scenario;
  /** Null if the machine is small enough to watch as it is. */
  small: Scenario | null;
  taken: Taken[];
  assumed: Assumed[];
  leftOut: LeftOut[];
  /** Of all the caches in the reports. */
  cases: FieldCase[];
}

export interface MachineOptions {
  /** Which of the choices, from 0. */
  pick?: number;
  diskKind?: (typeof HIDDEN_KINDS)[number];
}

function titleOfSet(set: CacheSet): string {
  const [size, names] = [cacheSizeOf(set), set.backings.flatMap((disk) => nameOf(disk) ?? [])];
  const disks =
    names.length > 0 && names.length === set.backings.length && names.length < 4
      ? names.join(' and ')
      : set.backings.length > 1
        ? plural(set.backings.length, 'disk')
        : 'a disk';
  if (set.cache.facts.size === 0 && set.backings.every(isDetached)) return `${disks}, with no cache`;
  return `a cache${size ? ` of ${formatBytes(size.value)}` : ''} in front of ${disks}`;
}

function titleOfZoned(disk: ZonedDisk): string {
  return `${disk.name ? `${disk.name}, ` : ''}a disk with zones of ${formatBytes(zoneBytesOf(disk))}`;
}

/** By its name if both have one, and otherwise unless the sizes speak against it. */
function liesBehind(zoned: ZonedDisk, set: CacheSet, isOnlyPair: boolean): boolean {
  const names = set.backings.flatMap(({ ids }) => ids.name ?? []);
  const isNamed = (name: string): boolean => name.replace(/^(sd[a-z]+)\d+$/, '$1') === zoned.name;
  if (zoned.name && names.some(isNamed)) return true;
  // A layer such as dm-zoned has a name of its own.
  if (!isOnlyPair || (zoned.name && names.length > 0 && !names.some((name) => name.startsWith('dm-'))))
    return false;
  const share = (diskSizeOf(set)?.value ?? NaN) / (zoneCountOf(zoned) * zoneBytesOf(zoned));
  return !(share < 0.8 || share > 1.05);
}

function subjectsOf({ sets, disks }: Reports): Subject[] {
  const isOnlyPair = sets.length === 1 && disks.length === 1;
  const cached = sets.map((set): Subject => {
    const zoned = disks.find((disk) => liesBehind(disk, set, isOnlyPair));
    return { title: `${titleOfSet(set)}${zoned ? ', with zones' : ''}`, set, zoned };
  });
  const bare = disks.filter((disk) => !cached.some(({ zoned }) => zoned === disk));
  return [...cached, ...bare.map((zoned) => ({ title: titleOfZoned(zoned), zoned }))];
}

function draftOf({ set, zoned }: Subject, diskKind: string): Draft {
  const draft = new Draft();
  const zonedBytes = zoned && takeZonedDisk(draft, zoned, !set);
  if (!set) {
    draft.changes['volume.size'] = String(zonedBytes);
    return draft;
  }
  takeSizes(draft, set, zonedBytes);
  if (!zoned)
    draft.assume(
      'disk.kind',
      diskKind,
      'No report tells a conventional disk from a drive-managed SMR disk, which hides its shingles.',
    );
  else
    draft.assumed.push({
      path: zoned.name ?? 'the zoned disk',
      value: 'behind the cache',
      why: 'The reports came together, and nothing in them speaks against it.',
    });
  if (draft.changes['disk.kind'] === 'host-managed')
    draft.assume(
      'disk.host_layer',
      'log',
      'bcache overwrites sectors, which such a disk refuses. So a layer must lie between them, as dm-zoned does in Linux.',
    );
  takeSettings(draft, set);
  return draft;
}

/** A figure that clashes with another is named by its line. */
function checked(changes: Changes, taken: Taken[]): ReturnType<typeof complete> {
  const completed = complete(changes);
  rejectProblems(
    findConflicts(completed.scenario).map(({ path, message }) => {
      const line = taken.find((each) => each.path === path)?.line;
      return { path: line ? `line ${line.number}: ${path}` : path, message };
    }),
  );
  return completed;
}

export function machineOf(
  reports: Reports,
  { pick = 0, diskKind = 'conventional' }: MachineOptions = {},
): Machine {
  const subjects = subjectsOf(reports);
  const subject = pick >= 0 ? subjects.at(pick) : undefined;
  if (!subject)
    throw new InputError(
      `there is no number ${pick + 1}; it describes ${subjects.map(({ title }, i) => `(${i + 1}) ${title}`).join(', ')}`,
    );
  const draft = draftOf(subject, diskKind);
  const { unread } = reports;
  for (const line of unread.slice(0, MOST_UNREAD))
    draft.leaveOut('This line is cut short, or its figure makes no sense.', line);
  if (unread.length > MOST_UNREAD)
    draft.leaveOut(`Nor could ${formatCount(unread.length - MOST_UNREAD)} more be read.`);
  const { changes, taken, assumed, leftOut } = draft;
  const { scenario, assumed: more } = checked(changes, taken);
  const smaller = smallerSizes(scenario);
  return {
    subject,
    choices: subjects.map(({ title }) => title),
    scenario,
    small: Object.keys(smaller).length > 0 ? checked({ ...changes, ...smaller }, []).scenario : null,
    taken,
    assumed: [...assumed, ...more],
    leftOut,
    cases: reports.sets.flatMap((set) =>
      fieldCasesIn(set).map((found) =>
        set === subject.set ? found : { ...found, text: `This is about ${titleOfSet(set)}. ${found.text}` },
      ),
    ),
  };
}
