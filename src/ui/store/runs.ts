// Opening a run, and showing its frames as they come from the worker.

import { compareNaturally } from '../../core/base/text.ts';
import { SECOND } from '../../core/base/units.ts';
import { allPresets } from '../../core/scenario/presets.ts';
import { WHOLE_VIEW } from '../../worker/frame.ts';
import { TOY_PRESET } from '../../worker/platter/toys.ts';
import type { OpenedJob } from '../../worker/projects/open-job.ts';
import type { RunInfo } from '../../worker/projects/run-info.ts';
import { takesFiles } from '../assignments/state.ts';
import { pageSystemOf } from '../systems.ts';
import { engine, prefersStillness, report, setPlayback, setView, SPEEDS } from './actions.ts';
import { download } from './downloads.ts';
import { openMeasurement } from './measurement.ts';
import { isFullView, usePage, type PageState } from './store.ts';

const FRAME_MS = 33;
/** At full speed every frame is taken from the run, and nothing on the screen moves smoothly anyway. */
const FULL_SPEED_FRAME_MS = 250;
/** A slow machine rests for so many times as long as a frame took, beyond the wait for the screen. It then still answers clicks at once. */
const REST_FACTOR = 2;
const VSYNC_MS = 17;
/** A dropped trace is played at a speed that takes about this long. */
const TRACE_SECONDS = 90;

/** The run that the worker has open. It is shown with its first frame. */
let latest: RunInfo | null = null;

/** Whether a run is the small disk of the first screen. */
export function isToy(info: RunInfo | null): boolean {
  return info?.isTemporary === true && info.preset === TOY_PRESET;
}

function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export async function showFrames(): Promise<never> {
  for (;;) {
    const askedMs = performance.now();
    const frame = await engine.playback.nextFrame().catch(report);
    const arrivedMs = performance.now();
    if (frame && frame.run === latest?.run) {
      if (JSON.stringify(frame.scenario) !== JSON.stringify(latest.scenario))
        latest = { ...latest, scenario: frame.scenario, parameters: frame.parameters };
      const isNewOutage =
        frame.machine.outage &&
        !frame.isSeeking &&
        usePage.getState().tab !== 'Debug' &&
        frame.machine.outage.number !== usePage.getState().frame?.machine.outage?.number;
      const opensRecovery =
        isNewOutage && (usePage.getState().frame?.run === frame.run || !frame.machine.outage?.survival);
      usePage.setState({ frame, info: latest, ...(opensRecovery && { tab: 'Recovery' }) });
    }
    await new Promise(requestAnimationFrame);
    await sleep(0); // until it is painted
    const restMs = frame?.playing
      ? Math.min(FULL_SPEED_FRAME_MS, REST_FACTOR * (performance.now() - arrivedMs - VSYNC_MS))
      : 0;
    const isRacing = frame?.playing && usePage.getState().playback.speed === Infinity;
    await sleep(Math.max(restMs, askedMs + (isRacing ? FULL_SPEED_FRAME_MS : FRAME_MS) - performance.now()));
  }
}

function speedFor({ trace, preset }: RunInfo): number {
  const seconds = (trace?.summary.durationUs ?? 0) / SECOND;
  if (seconds > 0) return SPEEDS.find((speed) => speed >= Math.max(1, seconds / TRACE_SECONDS)) ?? Infinity;
  return allPresets().find(({ name }) => name === preset)?.speed ?? 5;
}

/** Runs a call that may open another run. A new run plays at once, unless it is out of sight or shows images that were just opened; one that is reopened waits. */
export async function openRun(text: string, call: () => Promise<RunInfo | null>): Promise<RunInfo | null> {
  if (usePage.getState().busy) return null;
  usePage.setState({ busy: text, problem: null, note: null });
  try {
    const info = await call();
    if (!info) return null;
    const isRestart = info.id === latest?.id;
    // Some browsers ask the user, so not on the first screen.
    if (latest && !isToy(latest) && !info.isTemporary && 'storage' in navigator)
      navigator.storage.persist().catch(() => false);
    if (latest?.isTemporary && !info.isTemporary) usePage.setState({ tab: null });
    if (!isRestart) setPlayback({ speed: speedFor(info) });
    latest = info;
    usePage.setState({ transcript: [], fileAnswer: '' });
    const topics = usePage.getState().view.topics.filter((topic) => topic !== 'disk');
    setView({
      ...WHOLE_VIEW,
      ...(!isRestart && {
        topics: pageSystemOf(info.scenario).hidesDiskEvents ? topics : [...topics, 'disk'],
      }),
    });
    const isWanted = isRestart || (!prefersStillness() && (info.images.length === 0 || info.trace));
    if (info.isNew && isWanted && !isFullView(usePage.getState().tab)) await engine.playback.play();
    return info;
  } catch (error) {
    report(error);
    return null;
  } finally {
    usePage.setState({ busy: null });
  }
}

/** A problem that is on the screen stays there. */
export async function openLastProject(): Promise<void> {
  const { problem: earlier } = usePage.getState();
  await openRun('Starting', async () => {
    const { info, problem } = await engine.projects.start();
    usePage.setState({ problem: earlier ?? problem });
    return info;
  });
}

export async function renameProject(id: string, name: string): Promise<void> {
  await engine.projects.renameProject(id, name);
  if (latest?.id !== id) return;
  latest = { ...latest, name: name.trim() };
  usePage.setState({ info: latest });
}

function nextChange(): Promise<void> {
  return new Promise((resolve) => {
    const stop = usePage.subscribe(() => (stop(), resolve()));
  });
}

/** A fio job goes to the builder, and the long log that one replays to the preview of a trace. */
export function startOfJob(opened: OpenedJob): Partial<PageState> {
  if (opened.kind === 'job-trace') return { builder: null, traceFiles: [opened.file] };
  return { builder: opened.kind === 'job' ? { job: opened.job } : { request: opened } };
}

/** Whatever can be opened, once what is being opened is open. All but a lesson, a latency log or hand-ins becomes a new project. */
export async function openFiles(
  files: File[],
  inFolders?: Promise<{ path: string; blob: Blob }[]>,
): Promise<void> {
  while (usePage.getState().busy) await nextChange();
  // A trace or a job takes the open project's settings, and a latency log needs its charts.
  if (isToy(latest)) await openLastProject();
  const names = files.length > 20 ? `${files.length} files` : files.map((file) => file.name).join(', ');
  await openRun(`Reading ${names}`, async () => {
    const picked = files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
    if (await takesFiles((await inFolders) ?? picked)) return null;
    if (await engine.measured.areLogs(files)) return (void openMeasurement(files), null);
    const opened = await engine.projects.openFiles(files);
    await engine.traces.cancelTrace();
    usePage.setState({
      traceFiles: opened.kind === 'trace' ? files.toSorted((a, b) => compareNaturally(a.name, b.name)) : null,
      machineFiles: opened.kind === 'machine' ? files : null,
      note: opened.kind === 'run' && opened.notes?.length ? `${opened.notes.join('; ')}.` : null,
      lessonFile: opened.kind === 'lesson' ? files[0] : null,
      builder: null,
      ...(opened.kind === 'fio' && startOfJob(opened.opened)),
    });
    return opened.kind === 'run' ? opened.run : null;
  });
}

/** From the first screen too, which has no dialogs. */
export async function openMachineDialog(): Promise<void> {
  if (isToy(latest)) await openLastProject();
  await engine.playback.pause();
  usePage.setState({ machineFiles: [] });
}

export const SAMPLE_TRACES = {
  sqlite: 'SQLite on ext4: small transactions, each with its flushes',
  git: 'git on ext4: commits, gc and a checkout, from a cold cache',
  backup: 'tar and gzip on ext4, and then deletes and fstrim',
};

export function downloadSample(name: string): Promise<Blob> {
  return download(`./traces/${name}.blktrace.gz`, 'The sample trace');
}

export function openSample(name: string): Promise<void> {
  return downloadSample(name).then((trace) => openFiles([new File([trace], `${name}.blktrace`)]), report);
}
