// What the user can do, as calls to the worker.

import { proxy, wrap } from 'comlink';
import { messageOf } from '../../core/base/errors.ts';
import { SECOND } from '../../core/base/units.ts';
import type { Engine, Playback, RunInfo } from '../../worker/engine.ts';
import type { ViewOptions } from '../../worker/frame.ts';
import type { Selection } from '../../worker/inspect/inspection.ts';
import { usePage } from './store.ts';
import { followTheme } from './theme.ts';

/** Simulated seconds in a second. */
export const SPEEDS = [
  ...[0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap((decade) => [decade, 2 * decade, 5 * decade]),
  Infinity,
];
const FRAME_MS = 33;
/** A dropped trace is played at a speed that takes about this long. */
const TRACE_SECONDS = 90;

const worker = new Worker(new URL('../../worker/worker.ts', import.meta.url), { type: 'module' });
export const engine = wrap<Engine>(worker);

/** The run that the worker has open. It is shown with its first frame. */
let latest: RunInfo | null = null;

export function report(error: unknown): void {
  usePage.setState({ problem: messageOf(error) });
}

async function showFrames(): Promise<never> {
  for (;;) {
    const askedMs = performance.now();
    const frame = await engine.nextFrame().catch(report);
    if (frame && frame.run === latest?.run) usePage.setState({ frame, info: latest });
    await new Promise((resolve) => setTimeout(resolve, askedMs + FRAME_MS - performance.now()));
    await new Promise(requestAnimationFrame);
  }
}

export function setView(changes: Partial<ViewOptions>): void {
  usePage.setState(({ view }) => ({ view: { ...view, ...changes } }));
  void engine.setView(usePage.getState().view);
}

export function select(selection: Selection | null): void {
  setView({ selection });
}

export function setPlayback(changes: Partial<Playback>): void {
  usePage.setState(({ playback }) => ({ playback: { ...playback, ...changes } }));
  void engine.setPlayback(usePage.getState().playback);
}

/** Runs a call that may open another run. A new run plays at once; one that is reopened waits. */
export async function openRun(text: string, call: () => Promise<RunInfo | null>): Promise<RunInfo | null> {
  if (usePage.getState().busy) return null;
  usePage.setState({ busy: { text, share: null }, problem: null });
  try {
    const info = await call();
    if (!info) return null;
    latest = info;
    setView({ buckets: [0, 1], bands: [0, 1], selection: null });
    if (info.isNew) await engine.play();
    return info;
  } catch (error) {
    report(error);
    return null;
  } finally {
    usePage.setState({ busy: null });
  }
}

export async function renameProject(id: string, name: string): Promise<void> {
  await engine.renameProject(id, name);
  if (latest?.id !== id) return;
  latest = { ...latest, name: name.trim() };
  usePage.setState({ info: latest });
}

/** A scenario or a trace, told apart by content. Either becomes a new project. */
export async function openFile(file: File): Promise<void> {
  const text = `Reading ${file.name}`;
  const onProgress = proxy((share: number) =>
    usePage.setState(({ busy }) => ({ busy: busy && { text, share } })),
  );
  const info = await openRun(text, () => engine.createFromFile(file, onProgress));
  const seconds = (info?.trace?.summary.durationUs ?? 0) / SECOND;
  if (seconds > 0)
    setPlayback({ speed: SPEEDS.find((speed) => speed >= Math.max(1, seconds / TRACE_SECONDS)) ?? Infinity });
}

export async function start(): Promise<void> {
  followTheme();
  worker.addEventListener('error', (event) =>
    report(`The simulation’s worker failed: ${event.message || 'it could not be loaded'}.`),
  );
  setPlayback({});
  void showFrames();
  await openRun('Starting', async () => {
    const { info, problem } = await engine.start();
    usePage.setState({ problem });
    return info;
  });
}
