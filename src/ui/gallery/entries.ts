// The gallery's policies, as the page knows them. The worker sends them once.

import { useEffect } from 'react';
import { create } from 'zustand';
import type { HookName } from '../../core/base/policy-interface.ts';
import { hooksCalledIn } from '../../core/scenario/idle-policy-parts.ts';
import type { Scenario } from '../../core/systems.ts';
import type { GalleryEntry } from '../../worker/gallery/gallery-service.ts';
import { engine, report } from '../store/actions.ts';

/** `need` is what a scenario must have for such a policy to be called. */
export const KINDS: Record<GalleryEntry['kind'], { title: string; hook: HookName; need: string }> = {
  placement: { title: 'Where a log puts a block', hook: 'place', need: 'log' },
  writeback: { title: 'What a cache writes back', hook: 'writeback', need: 'bcache' },
  admission: { title: 'What a cache lets in', hook: 'admit', need: 'bcache' },
};

const useEntries = create<{ entries: GalleryEntry[] }>(() => ({ entries: [] }));

/** It is empty until they have come. */
export function useGallery(): GalleryEntry[] {
  useEffect(() => {
    if (useEntries.getState().entries.length === 0)
      engine.gallery.entries().then((entries) => useEntries.setState({ entries }), report);
  }, []);
  return useEntries(({ entries }) => entries);
}

/** As `--policy` and a sweep's axis take it. */
export const labelOf = ({ name }: GalleryEntry): string => `gallery:${name}`;

export function isCalledIn({ kind }: GalleryEntry, scenario: Scenario): boolean {
  return hooksCalledIn(scenario).includes(KINDS[kind].hook);
}
