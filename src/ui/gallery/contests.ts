// A gallery policy against its baseline, in the scenario where it shines or the one where it loses.

import { create } from 'zustand';
import type { Contest, GalleryEntry } from '../../worker/gallery/gallery-service.ts';
import { useDrafts, type VariantDraft } from '../compare/variants.ts';
import { NONE } from '../policy/policy-choices.ts';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage, useRun } from '../store/store.ts';
import { labelOf } from './entries.ts';

export const SIDES = ['shines', 'loses'] as const;
export type Side = (typeof SIDES)[number];

export interface OpenContest {
  entry: GalleryEntry;
  side: Side;
  /** What it was opened with. Its words are true of nothing else. */
  run: number;
  drafts: VariantDraft[];
  /** Compare has yet to start it. */
  isWaiting: boolean;
}

const useOpened = create<{ opened: OpenContest | null }>(() => ({ opened: null }));

export function assignmentsOf(changes: Contest['changes']): string[] {
  return Object.entries(changes).map(([path, value]) => `${path}=${value}`);
}

export async function openContest(entry: GalleryEntry, side: Side): Promise<void> {
  const { title, changes } = entry[side].baseline;
  const drafts = [
    { text: assignmentsOf(changes).join(' '), policy: NONE, title },
    { text: '', policy: labelOf(entry) },
  ];
  await openRun('Starting', async () => {
    const info = await engine.gallery.openContest(entry[side], entry.source, `${entry.title} ${side}`);
    useDrafts.setState({ [info.id]: drafts });
    useOpened.setState({ opened: { entry, side, run: info.run, drafts, isWaiting: true } });
    // With Compare open, the new run itself stays paused.
    usePage.setState({ tab: 'Compare' });
    return info;
  }).then((info) => info && usePage.setState({ tab: 'Compare' }));
}

/** The contest that Compare shows, as long as its first two variants and its run are unchanged. */
export function useContest(drafts: VariantDraft[]): OpenContest | null {
  const opened = useOpened((state) => state.opened);
  const { run } = useRun(({ info }) => info);
  const isChanged = useRun(({ frame }) => frame.timeline.acts.length > 0);
  return opened?.run === run && !isChanged && opened.drafts.every((each, i) => each === drafts[i])
    ? opened
    : null;
}

/** Whether the run on the screen is a contest that has just been opened. It is true only once, so coming back to Compare plays nothing. */
export function takeStart(): boolean {
  const { opened } = useOpened.getState();
  if (!opened?.isWaiting || opened.run !== usePage.getState().info?.run) return false;
  useOpened.setState({ opened: { ...opened, isWaiting: false } });
  return true;
}
