// What a report says, under the names that sysfs uses, whichever tool said it. Each fact keeps the line that it came from.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { KIB } from '../../base/units.ts';

export interface Fact<V = number | string> {
  /** A size is in bytes. */
  value: V;
  line: Line;
  /** The tool printed only the first digits. */
  isRounded?: boolean;
}

export type Reading = Omit<Fact, 'line'>;
/** Null if the text is not of its kind. */
export type ValueReader = (text: string) => Reading | null;

/** `1.2M` and `553.31GiB`, but also `4.0k/sec` and `2.5GiB (10%)`. */
export const size: ValueReader = (text) => {
  const match = /^(\d+(?:\.\d+|,\d\d?)?) ?(?:([kmgtpe])i?)?(?:b|bytes)?(?:\/sec)?(?:\s*\(.*)?$/i.exec(text);
  if (!match) return null;
  const power = match[2] ? 'kmgtpe'.indexOf(match[2].toLowerCase()) + 1 : 0;
  const unit = new Array<number>(power).fill(KIB).reduce((product, each) => product * each, 1);
  return { value: Math.round(Number(match[1].replace(',', '.')) * unit), isRounded: power > 0 };
};

export const count: ValueReader = (text) => {
  const digits = /^(\d{1,20}|\d{1,3}(?:,\d{3})+)(?:\s*\(.*)?$/.exec(text)?.[1];
  return digits === undefined ? null : { value: Number(digits.replaceAll(',', '')) };
};

export const sectors: ValueReader = (text) => {
  const read = count(text);
  return read && { value: Number(read.value) * 512 };
};

/** `29`, `29%`, or the share in `2.5GiB (29%)`. */
export const percent: ValueReader = (text) => {
  const match = /^(\d{1,3}) ?%?$/.exec(text) ?? /\(\s*(\d{1,3})(?:[.,]\d+)? ?%\)$/.exec(text);
  return match && Number(match[1]) <= 100 ? { value: Number(match[1]) } : null;
};

export const yesOrNo: ValueReader = (text) =>
  /^(1|true|yes|on)$/i.test(text) ? { value: 1 } : /^(0|false|no|off)$/i.test(text) ? { value: 0 } : null;

/** The one in square brackets, or else the only one. */
export function oneOf(...choices: string[]): ValueReader {
  return (text) => {
    const chosen = (/\[\s*([^\]]*?)\s*\\?\]/.exec(text)?.[1] ?? text).toLowerCase();
    return choices.includes(chosen) ? { value: chosen } : null;
  };
}

export const cacheMode = oneOf('writethrough', 'writeback', 'writearound', 'none');
export const replacementPolicy = oneOf('lru', 'fifo', 'random');
export const state = oneOf('no cache', 'detached', 'clean', 'dirty', 'inconsistent');

/** In the order in which they are trusted. The last three are places in the text: two sections of one tool are about two devices. */
export const ID_KINDS = ['uuid', 'name', 'bcache', 'slot', 'status', 'superblock', 'listing'] as const;
export type Ids = Partial<Record<(typeof ID_KINDS)[number], string>>;

/** A cache stands for its cache set too, since Linux has one SSD in each set. */
export interface Device {
  kind: 'cache' | 'backing' | 'flash';
  ids: Ids;
  /** The UUID of its cache set. */
  set?: string;
  /** A disk belongs to the cache with which it shares one of these, such as a section of bcache-status. */
  links: string[];
  facts: Map<string, Fact>;
  /** Facts that a later line contradicts. */
  overruled: { name: string; fact: Fact }[];
}

/** What the readers have found so far. */
export class Found {
  /** One for each mention, so a device may be here several times. */
  readonly devices: Device[] = [];
  /** The sizes of block devices, by names such as bcache0. */
  readonly sizes = new Map<string, Fact>();
  /** Lines with a known name, whose value makes no sense. */
  readonly unread: Line[] = [];

  addDevice(kind: Device['kind'], ids: Ids, links: string[] = []): Device {
    const device: Device = { kind, ids, links, facts: new Map(), overruled: [] };
    this.devices.push(device);
    return device;
  }

  /** A scenario with another cache than the user's would mislead, so an unreadable size or mode is an error. */
  refuse(name: string, text: string, line: Line): void {
    if (/^(size|nbuckets|bucket_size|block_size|cache_mode|cache_replacement_policy)$/.test(name)) {
      const wanted = name.startsWith('cache_')
        ? 'one choice that bcache has, or a list with one in square brackets'
        : 'a number or a size such as 512.0k';
      throw new InputError(`line ${line.number}: ${name} should be ${wanted}, and is ${quote(text)}`);
    }
    this.unread.push(line);
  }
}

/** An exact figure beats a rounded one. Otherwise the later line wins, since people paste "before" and then "after". */
export function learn(device: Device, name: string, fact: Fact): void {
  const known = device.facts.get(name);
  if (!known) return void device.facts.set(name, fact);
  const isAlike = Boolean(known.isRounded) === Boolean(fact.isRounded);
  if (isAlike && known.value === fact.value) return;
  const isBetter = isAlike ? fact.line.number > known.line.number : known.isRounded;
  const [kept, lost] = isBetter ? [fact, known] : [known, fact];
  device.facts.set(name, kept);
  const [a, b] = [Number(kept.value), Number(lost.value)];
  const isOnlyRounding = (kept.isRounded || lost.isRounded) && Math.abs(a - b) < Math.max(a, b) / 4;
  if (!isOnlyRounding && kept.value !== lost.value) device.overruled.push({ name, fact: lost });
}

export function numberOf(device: Device | undefined, name: string): Fact<number> | undefined {
  const fact = device?.facts.get(name);
  return typeof fact?.value === 'number' ? (fact as Fact<number>) : undefined;
}

export function nameOf({ ids }: Device): string | undefined {
  return ids.name ?? ids.bcache;
}
