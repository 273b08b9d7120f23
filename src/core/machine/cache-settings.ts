// bcache's settings, from what the reports say of a cache set. The scenario's settings have the names of sysfs.

import { formatBytes, KIB, roundUp } from '../base/units.ts';
import { allSettings } from '../scenario/settings.ts';
import { shown, type Draft } from './draft.ts';
import { isDetached, type CacheSet } from './reports/cache-sets.ts';
import { nameOf, numberOf, type Device, type Fact } from './reports/facts.ts';

/** Only a RAID array has stripes that matter. For any other disk sysfs prints a huge size, or 0. */
function factOf(device: Device, name: string): Fact | undefined {
  if (name === 'stripe_size') {
    const size = numberOf(device, 'partial_stripes_expensive')?.value ? numberOf(device, name) : undefined;
    return size && { ...size, value: roundUp(size.value, 4 * KIB) };
  }
  if (name === 'io_error_limit' && device.kind === 'backing') return undefined;
  const isOwnLimit = name === 'backing_io_error_limit' && device.kind === 'backing';
  return device.facts.get(isOwnLimit ? 'io_error_limit' : name);
}

/** A scenario has one value for all its disks, and the first disk gives it. */
function takeSetting(draft: Draft, { cache, backings }: CacheSet, name: string): void {
  const path = `cache.${name}`;
  const source = [...backings, cache].find((device) => factOf(device, name));
  const fact = source && factOf(source, name);
  if (!fact) return;
  const isTaken = draft.take(path, fact.value, fact.line);
  for (const { fact: other } of source.overruled.filter((each) => each.name === name))
    draft.leaveOut(
      `${name} is ${shown(path, other.value)} here, but line ${fact.line.number} says otherwise, and that is taken.`,
      other.line,
    );
  backings.forEach((disk, i) => {
    const own = factOf(disk, name);
    if (isTaken && own && own.value !== fact.value)
      draft.leaveOut(
        `${nameOf(disk) ?? `Disk ${i + 1}`} has its own ${name}, but all disks start alike. In the console, “set backing${i}.${name}=${own.value}” changes that one.`,
        own.line,
      );
  });
}

function assumeTheRest(draft: Draft, { cache, backings }: CacheSet): void {
  const lacks = (name: string): boolean => !(`cache.${name}` in draft.changes);
  if (lacks('cache_mode') && [cache, ...backings].some(isDirty))
    draft.assume('cache.cache_mode', 'writeback', 'There is dirty data, which only this mode makes.');
  if (lacks('cache_mode'))
    draft.assume(
      'cache.cache_mode',
      'writethrough',
      'No line names one mode, and bcache starts in this one. The output of bcache-status -s would give that of each disk.',
    );
  const isListedWhole = [
    'writeback_delay',
    'writeback_rate_update_seconds',
    'writeback_rate_p_term_inverse',
  ].every((name) => !lacks(name));
  if (isListedWhole && lacks('writeback_consider_fragment'))
    draft.assume(
      'cache.writeback_consider_fragment',
      0,
      'The disk’s folder lacks this file, as it does in older releases of Linux.',
    );
  draft.assumed.push({
    path: 'bcache’s other settings',
    value: 'Linux’s defaults',
    why: 'No line gives them.',
  });
}

function isDirty(disk: Device): boolean {
  return disk.facts.get('state')?.value === 'dirty' || Boolean(numberOf(disk, 'dirty_data')?.value);
}

function takeFlashVolumes(draft: Draft, { flashes }: CacheSet): void {
  const sizes = flashes.flatMap((volume) => numberOf(volume, 'size') ?? []);
  const largest = sizes.toSorted((a, b) => b.value - a.value).at(0);
  if (largest && draft.take('cache.flash_size', roundUp(largest.value, 4 * KIB), largest.line))
    draft.take('cache.flash_volumes', sizes.length, largest.line);
}

function sayWhatIsLeftOut(draft: Draft, { cache, backings, guessed }: CacheSet): void {
  for (const disk of guessed)
    draft.assumed.push({
      path: nameOf(disk) ?? 'a disk',
      value: 'behind this cache',
      why: 'There are several caches, and no line says which is its own. Its figures fit this one best.',
    });
  for (const disk of backings) {
    const [name, state] = [nameOf(disk) ?? 'The disk', disk.facts.get('state')];
    if (isDetached(disk) || state?.value === 'inconsistent')
      draft.leaveOut(
        `${name} is in the state “${state?.value}”. In the run it is sound, and uses a cache.`,
        state?.line,
      );
    const [readahead, dTerm] = [numberOf(disk, 'readahead'), numberOf(disk, 'writeback_rate_d_term')];
    if (readahead?.value)
      draft.leaveOut(
        'Only older releases of bcache read ahead by themselves, and the simulator does not.',
        readahead.line,
      );
    if (dTerm)
      draft.leaveOut(
        'This older Linux works out the rate of writeback in another way than Linux 6.1, which is simulated.',
        dTerm.line,
      );
  }
  const errors = cache.facts.get('errors');
  if (errors?.value === 'panic')
    draft.leaveOut('When the cache fails, the run stops using it, and does not panic.', errors.line);
  const dirty = backings
    .flatMap((disk) => numberOf(disk, 'dirty_data') ?? [])
    .filter(({ value }) => value > 0);
  const bytes = dirty.reduce((sum, { value }) => sum + value, 0);
  draft.leaveOut(
    `The run starts with an empty cache${bytes > 0 ? `, without the ${formatBytes(bytes)} of dirty data` : ''}. No report says which blocks a cache holds.`,
    dirty.at(0)?.line,
  );
}

export function takeSettings(draft: Draft, set: CacheSet): void {
  for (const { section, name, live } of allSettings())
    if (section === 'cache' && live) takeSetting(draft, set, name);
  takeFlashVolumes(draft, set);
  assumeTheRest(draft, set);
  sayWhatIsLeftOut(draft, set);
}
