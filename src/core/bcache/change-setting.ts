// Changing one of bcache's settings while it runs, as writing to a sysfs file does.
// `cache.NAME` changes every backing device, and `backingN.NAME` only that one, until the next power cut.

import { InputError } from '../base/errors.ts';
import type { DeviceSetting, SettingChange } from '../system/stack.ts';
import { Bcache } from './bcache.ts';
import { CACHE_FIELDS, type BcacheScenario } from './fields.ts';
import { DEVICE_SETTING_NAMES } from './settings.ts';

function isOfDevice(name: string): boolean {
  return (DEVICE_SETTING_NAMES as readonly string[]).includes(name);
}

/** Null if the path does not begin with the name of a backing device. */
export function backingSetting(
  { devices }: Bcache,
  scenario: BcacheScenario,
  path: string,
): DeviceSetting | null {
  const [, index, name] = /^backing(\d+)\.(.*)$/.exec(path) ?? [];
  if (index === undefined) return null;
  const own = devices.at(Number(index))?.state.settings;
  if (!own) throw new InputError(`there is no backing${index}`);
  if (!isOfDevice(name) && Object.entries(CACHE_FIELDS).some(([known, { live }]) => known === name && live))
    throw new InputError(`${name} belongs to the whole cache set; use cache.${name}`);
  const seen: BcacheScenario = { ...scenario, cache: { ...scenario.cache, ...own } };
  return { device: Number(index), path: `cache.${name}`, scenario: seen };
}

export function applyToBcache(bcache: Bcache, { section, name, value, device }: SettingChange): void {
  for (const { state } of section === 'cache' && isOfDevice(name) ? bcache.devices : [])
    if (device === null || state.index === device) Object.assign(state.settings, { [name]: value });
  bcache.applySettings();
}
