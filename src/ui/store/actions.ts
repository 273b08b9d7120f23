// What the user can do with the open run, as calls to the worker.

import { wrap } from 'comlink';
import { messageOf } from '../../core/base/errors.ts';
import type { Engine } from '../../worker/engine.ts';
import type { ViewOptions } from '../../worker/frame.ts';
import type { Selection } from '../../worker/inspect/selection.ts';
import type { Playback } from '../../worker/playback/playback-service.ts';
import { usePage } from './store.ts';
import { followTheme } from './theme.ts';

/** Simulated seconds in a second. */
export const SPEEDS = [
  ...[0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap((decade) => [decade, 2 * decade, 5 * decade]),
  Infinity,
];
const TRANSCRIPT_LINES = 2000;

const worker = new Worker(new URL('../../worker/worker.ts', import.meta.url), { type: 'module' });
export const engine = wrap<Engine>(worker);

export function prefersStillness(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}

export function report(error: unknown): void {
  usePage.setState({ problem: messageOf(error) });
}

export function setView(changes: Partial<ViewOptions>): void {
  usePage.setState(({ view }) => ({ view: { ...view, ...changes } }));
  void engine.playback.setView(usePage.getState().view);
}

export function select(selection: Selection | null): void {
  setView({
    selection,
    ...(selection?.kind === 'band' && { disk: selection.disk }),
    ...(selection?.kind === 'file' && { folder: selection.path.slice(0, selection.path.lastIndexOf('/')) }),
  });
}

export function setPlayback(changes: Partial<Playback>): void {
  usePage.setState(({ playback }) => ({ playback: { ...playback, ...changes } }));
  void engine.playback.setPlayback(usePage.getState().playback);
}

/** Runs a console command, and returns its answer. */
export async function execute(line: string, volume?: number): Promise<string[]> {
  const lines = await engine.playback.execute(line, volume);
  usePage.setState(({ transcript }) => ({
    transcript: [...transcript, `> ${line}`, ...lines].slice(-TRANSCRIPT_LINES),
  }));
  return lines;
}

export function start(): void {
  followTheme();
  worker.addEventListener(
    'error',
    (event) => (
      event.preventDefault(),
      usePage.setState({ crash: event.message || 'it could not be loaded' })
    ),
  );
  setPlayback({});
}
