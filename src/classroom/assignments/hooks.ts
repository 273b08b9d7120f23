// The hooks of a policy: the decisions that it can take over. An assignment says which of them students may use.

import { HOOK_NAMES, type HookName } from '../../core/base/policy-interface.ts';

const WHAT_IT_DOES: Record<HookName, string> = {
  replace: 'chooses the buckets that give up their data',
  clean: 'chooses the band that is cleaned next',
  place: 'chooses the open band that a block goes to',
  writeback: 'chooses the dirty data that goes to the disk next',
  admit: 'decides whether a request is cached',
  steer: 'chooses the open bucket for new data',
  merge: 'chooses the band that leaves the persistent cache next',
  schedule: 'chooses the command that the drive serves next',
  onAccess: 'is told of each read and write',
  onOverwrite: 'is told when cached data is replaced',
  onEvict: 'is told when data leaves the cache',
};

export function isHook(name: string): name is HookName {
  return (HOOK_NAMES as readonly string[]).includes(name);
}

/** To follow its name, as in "clean chooses the band that is cleaned next". */
export function describeHook(name: string): string {
  return isHook(name) ? WHAT_IT_DOES[name] : '';
}
