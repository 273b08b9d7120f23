// Joins what several reports say of the same device, and puts each disk behind its cache.

import { ID_KINDS, learn, nameOf, numberOf, type Device, type Fact, type Found } from './facts.ts';

export interface CacheSet {
  cache: Device;
  backings: Device[];
  flashes: Device[];
  /** The disks of which the text does not say that they belong here. */
  guessed: Device[];
}

/** These never change, so two mentions that differ in one are of different caches. */
const FIXED = ['bucket_size', 'block_size', 'nbuckets'];

/** Undefined if their names do not settle it. */
function isSame(a: Device, b: Device): boolean | undefined {
  if (a.kind !== b.kind) return false;
  if (a.kind === 'cache' && a.set && b.set) return a.set === b.set;
  const kind = ID_KINDS.find((each) => a.ids[each] && b.ids[each]);
  // One or two files that come again are a quotation, or "before" and "after", and no further disk.
  const isRepeat = kind === 'listing' && [...a.facts.keys()].filter((name) => b.facts.has(name)).length < 3;
  if (kind && !isRepeat) return a.ids[kind] === b.ids[kind];
  if (a.set && b.set && a.set !== b.set) return false;
  if (a.kind !== 'cache') return undefined;
  const differs = (name: string): boolean =>
    a.facts.has(name) && b.facts.has(name) && a.facts.get(name)?.value !== b.facts.get(name)?.value;
  return FIXED.some(differs) ? false : undefined;
}

/** Equal figures show that two mentions go together, unless they are 0, which many have. */
function likeness(a: Device, b: Device): number {
  const equal = [...a.facts].filter(([name, { value }]) => value !== 0 && b.facts.get(name)?.value === value);
  return equal.length + (a.links.some((link) => b.links.includes(link)) ? 0.5 : 0);
}

function best<T>(candidates: T[], scoreOf: (candidate: T) => number): T | undefined {
  return candidates.toSorted((a, b) => scoreOf(b) - scoreOf(a)).at(0);
}

function absorb(device: Device, mention: Device): void {
  for (const kind of ID_KINDS) device.ids[kind] ??= mention.ids[kind];
  device.set ??= mention.set;
  device.links = [...device.links, ...mention.links];
  device.overruled.push(...mention.overruled);
  for (const [name, fact] of mention.facts) learn(device, name, fact);
}

/** One mention may have two names, and so show that two earlier ones are of one device. */
function joinedByName(mentions: Device[]): Device[] {
  let devices: Device[] = [];
  for (const mention of mentions) {
    const [first, ...others] = [...devices.filter((device) => isSame(device, mention)), mention];
    for (const other of others) absorb(first, other);
    devices =
      first === mention ? [...devices, mention] : devices.filter((device) => !others.includes(device));
  }
  return devices;
}

/** Where names do not settle it, a mention is taken for a known device if nothing speaks against that. */
function joined(mentions: Device[]): Device[] {
  const devices: Device[] = [];
  for (const mention of joinedByName(mentions)) {
    const candidates = devices.filter((device) => isSame(device, mention) !== false);
    const known = best(candidates, (device) => likeness(device, mention));
    if (known) absorb(known, mention);
    else devices.push(mention);
  }
  return devices;
}

function addSizes(devices: Device[], found: Found): void {
  const { sizes } = found;
  const named = new Set(devices.flatMap(({ ids }) => ids.bcache ?? []));
  const spare = [...sizes].filter(([name]) => /^bcache\d+$/.test(name) && !named.has(name));
  // lsblk may be all that is known of the disks.
  if (devices.length === 1 && devices[0].kind === 'cache')
    devices.push(...spare.map(([bcache]) => found.addDevice('backing', { bcache })));
  for (const device of devices.filter(({ kind }) => kind !== 'flash')) {
    const isOnlyOne = device.kind === 'backing' && !nameOf(device) && spare.length === 1;
    const size = sizes.get(device.ids.bcache ?? '') ?? sizes.get(device.ids.name ?? '');
    const fact = size ?? (isOnlyOne ? spare[0][1] : undefined);
    const known = device.facts.get('size');
    if (fact && (!known || (known.isRounded && !fact.isRounded))) device.facts.set('size', fact);
  }
}

const COUNTERS = ['cache_hits', 'cache_misses', 'bypassed'].map((name) => `stats_total/${name}`);

/** A set's counters are the sums of its disks'. So a disk fits if it has what the other disks leave over. */
function fitOf(disk: Device, { cache, backings }: CacheSet): number {
  const scores = COUNTERS.map((name) => {
    const [own, total] = [disk, cache].map((device) => numberOf(device, name)?.value ?? NaN);
    const left = backings.reduce((rest, other) => rest - (numberOf(other, name)?.value ?? 0), total);
    return Math.abs(own - left) <= total / 20 ? 1 : own > left ? -2 : 0;
  });
  return scores.reduce(
    (sum: number, score) => sum + score,
    likeness(cache, disk) / 10 - backings.length / 100,
  );
}

/** Over the disks if each has the figure, and otherwise the set's own. */
export function totalOf(
  { cache, backings }: CacheSet,
  name: string,
): { value: number; facts: Fact[] } | undefined {
  const own = backings.flatMap((disk) => numberOf(disk, name) ?? []);
  const ofSet = numberOf(cache, name);
  const facts = ofSet && (own.length === 0 || own.length < backings.length) ? [ofSet] : own;
  const value = facts.reduce((sum, fact) => sum + fact.value, 0);
  return facts.length > 0 ? { value, facts: facts.filter((fact) => fact.value > 0) } : undefined;
}

export function isDetached({ facts }: Device): boolean {
  return ['no cache', 'detached'].includes(String(facts.get('state')?.value));
}

/** A disk whose cache is in no report gets a cache of which nothing is known. */
export function cacheSetsOf(found: Found): CacheSet[] {
  const mentions = found.devices.filter(({ facts }) => facts.size > 0);
  const lineOf = ({ facts }: Device): number => [...facts.values()][0].line.number;
  const devices = joined(mentions.sort((a, b) => lineOf(a) - lineOf(b)));
  addSizes(devices, found);
  const setOf = (cache: Device): CacheSet => ({ cache, backings: [], flashes: [], guessed: [] });
  const sets = devices.filter(({ kind }) => kind === 'cache').map(setOf);
  const disks = devices.filter(({ kind }) => kind !== 'cache');
  for (const disk of disks.toSorted((a, b) => Number(isDetached(a)) - Number(isDetached(b)))) {
    const possible = sets.filter(({ cache }) => !disk.set || !cache.set || cache.set === disk.set);
    const sure = possible.filter(({ cache }) =>
      disk.set && cache.set ? true : cache.links.some((link) => disk.links.includes(link)),
    );
    const candidates = (sure.length > 0 ? sure : possible).filter(
      ({ backings }) => !isDetached(disk) || backings.every(isDetached),
    );
    let set = best(candidates, (each) => fitOf(disk, each));
    if (!set) {
      set = setOf({ kind: 'cache', ids: {}, set: disk.set, links: [], facts: new Map(), overruled: [] });
      sets.push(set);
    }
    (disk.kind === 'flash' ? set.flashes : set.backings).push(disk);
    if (candidates.length > 1) set.guessed.push(disk);
  }
  return sets;
}
