// Which request is being followed, and in which form. The picture itself loads later.

import { create } from 'zustand';
import { engine } from './actions.ts';
import { usePage } from './store.ts';

interface Following {
  /** A `strip` is one line at the foot of the page. */
  form: 'closed' | 'strip' | 'picture';
  /** Null for the run's latest request. */
  request: number | null;
  /** The user has closed the strip, so Step no longer opens it. */
  isStripRefused: boolean;
}

export const useFollowing = create<Following>(() => ({
  form: 'closed',
  request: null,
  isStripRefused: false,
}));

export function follow(request: number | null, form: 'strip' | 'picture'): void {
  if (usePage.getState().info?.isTemporary) return;
  if (form === 'picture') void engine.playback.pause();
  useFollowing.setState((now) => ({ request, form: now.form === 'picture' ? now.form : form }));
}

export function stopFollowing(): void {
  useFollowing.setState({ form: 'closed', request: null });
}

/** Advances the run, and shows the request that it has come to. */
export function step(): Promise<void> {
  if (!useFollowing.getState().isStripRefused) follow(null, 'strip');
  return engine.playback.step();
}
