// The policies that the user keeps in this browser, by name. They belong to no project. Each has a key of its own in
// the browser's storage, so two tabs never write over each other's.

import { create } from 'zustand';
import { compareNaturally } from '../../core/base/text.ts';
import { withStorage } from '../shared/local-storage.ts';

const PREFIX = 'smrlab-kept-policy-';
const LONGEST_NAME = 40;

export interface KeptPolicy {
  name: string;
  source: string;
  /** If not, storage is full or forbidden, and it lasts only while the page is open. */
  isStored: boolean;
}

function stored(): KeptPolicy[] {
  const all = withStorage((storage) =>
    Array.from({ length: storage.length }, (_, i) => storage.key(i) ?? '')
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => ({ name: key.slice(PREFIX.length), source: storage.getItem(key) ?? '', isStored: true })),
  );
  return all ?? [];
}

const byName = (a: KeptPolicy, b: KeptPolicy): number => compareNaturally(a.name, b.name);

export const useShelf = create<{ kept: KeptPolicy[] }>(() => ({ kept: stored().sort(byName) }));

const unstored = (): KeptPolicy[] => useShelf.getState().kept.filter(({ isStored }) => !isStored);

/** Reads the storage again, which another tab may have changed. */
function refresh(inMemory: KeptPolicy[] = unstored()): KeptPolicy[] {
  const others = stored().filter(({ name }) => !inMemory.some((each) => each.name === name));
  useShelf.setState({ kept: [...others, ...inMemory].sort(byName) });
  return useShelf.getState().kept;
}

if ('addEventListener' in globalThis) addEventListener('storage', () => void refresh());

/** A name is also a value in a sweep, where commas part the values and three words are taken. */
function usableName(wanted: string): string {
  const plain = wanted.replace(/\.m?js$/i, '').replace(/[,:=\s]+/g, ' ');
  const name = plain.trim().slice(0, LONGEST_NAME).trim() || 'draft';
  return /^(mine|none|editor)$/.test(name) ? `${name} 1` : name;
}

/** It takes the place of any that has this name. */
export function replaceKept(name: string, source: string): void {
  const isStored = withStorage((storage) => (storage.setItem(PREFIX + name, source), true)) ?? false;
  const others = unstored().filter((each) => each.name !== name);
  refresh(isStored ? others : [...others, { name, source, isStored }]);
}

/** Returns the name that it gets. That has a number added if another policy has the wanted one. */
export function keepPolicy(wanted: string, source: string): string {
  const [kept, stem] = [refresh(), usableName(wanted)];
  let name = stem;
  for (let n = 2; kept.some((each) => each.name === name && each.source !== source); n++)
    name = `${stem} ${n}`;
  replaceKept(name, source);
  return name;
}

export function forgetKept(name: string): void {
  withStorage((storage) => storage.removeItem(PREFIX + name));
  refresh(unstored().filter((each) => each.name !== name));
}
