// All that the page can ask of the worker. A call that fails leaves the open project as it was.

import { transfer } from 'comlink';
import { messageOf } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import { DEFAULT_PRESET, presetNamed, presetScenario } from '../core/simulation/scenario/presets.ts';
import { checkScenarioSize, decodeScenario } from '../core/simulation/scenario/scenario-file.ts';
import type { Scenario } from '../core/simulation/scenario/scenario.ts';
import { applyChanges, type Changes } from '../core/simulation/scenario/settings.ts';
import { Simulation } from '../core/simulation/simulation.ts';
import type { TraceSummary } from '../core/workload/packed-trace.ts';
import { Autosaver } from '../storage/autosaver.ts';
import { Database } from '../storage/database.ts';
import {
  checkedName,
  MAX_NAME_LENGTH,
  PROJECT_VERSION,
  Projects,
  type ProjectInfo,
  type StoredTrace,
} from '../storage/projects.ts';
import { importTrace, openTrace } from '../storage/stored-trace.ts';
import { buffersOf, type Frame, type ViewOptions } from './frame.ts';
import { OpenRun } from './open-run.ts';

/** What stays the same through a run. */
export interface RunInfo {
  run: number;
  id: string;
  name: string;
  preset: string;
  scenario: Scenario;
  trace: { fileName: string; summary: TraceSummary } | null;
  volumeSectors: number;
  requests: number;
  /** It has not been played before. */
  isNew: boolean;
}

export interface Playback {
  speed: number;
  explain: boolean;
}

interface Opened {
  run: OpenRun;
  info: ProjectInfo;
  trace: StoredTrace | null;
}

export class Engine {
  /** Null if the browser offers no storage. */
  private projects: Projects | null = new Projects(new Database());
  private opened: Opened | null = null;
  private view: ViewOptions = { buckets: [0, 1], bands: [0, 1], topics: [], selection: null };
  private playback: Playback = { speed: 1, explain: true };
  private isStale = true;
  private wakeFrame: (() => void) | null = null;

  private get current(): Opened {
    if (!this.opened) throw new Error('No project is open.');
    return this.opened;
  }

  private readonly changed = (): void => {
    this.isStale = true;
    this.wakeFrame?.();
  };

  /** Resolves once there is something new to show, so a paused page draws nothing. */
  async nextFrame(): Promise<Frame> {
    while (!this.isStale || !this.opened) await new Promise<void>((resolve) => (this.wakeFrame = resolve));
    this.isStale = false;
    const frame = this.opened.run.frame(this.view);
    return transfer(frame, buffersOf(frame));
  }

  /** Opens the project that was open last, or else a new one. */
  async start(): Promise<{ info: RunInfo; problem: string | null }> {
    let problem: string | null = null;
    const last = await this.projects?.lastOpened().catch(() => void (this.projects = null));
    try {
      if (last) return { info: await this.open(last), problem };
    } catch (error) {
      problem = `The last project could not be opened. ${messageOf(error)}`;
    }
    return { info: await this.createFromPreset(DEFAULT_PRESET), problem };
  }

  private async switchTo(
    simulation: Simulation,
    info: ProjectInfo,
    trace: StoredTrace | null,
    isNew: boolean,
  ): Promise<RunInfo> {
    await this.close();
    const run = new OpenRun((this.opened?.run.number ?? 0) + 1, simulation, this.changed);
    // A restart takes over from the last save of the run that it replaces.
    const latest = isNew && this.opened?.info.id === info.id ? (this.opened.run.saver?.info ?? info) : info;
    run.saver =
      this.projects &&
      new Autosaver(this.projects, simulation, latest, isNew ? { trace } : undefined, (status) => {
        if (status.kind === 'failed') run.player.pause();
        this.changed();
      });
    this.opened = { run, info, trace };
    this.view = { ...this.view, buckets: [0, 1], bands: [0, 1], selection: null };
    this.setPlayback(this.playback);
    await run.saver?.save();
    await this.projects?.markOpened(info.id).catch(() => undefined); // a failed save has said why
    return {
      run: run.number,
      id: info.id,
      name: run.saver?.info.name ?? info.name,
      preset: info.preset,
      scenario: simulation.state.scenario,
      trace: trace && { fileName: trace.fileName, summary: trace.summary },
      volumeSectors: simulation.volumeSectors,
      requests: simulation.workload.requests,
      isNew,
    };
  }

  private async close(): Promise<void> {
    this.opened?.run.player.close();
    await this.opened?.run.saver?.save();
  }

  private async create(
    name: string,
    preset: string,
    scenario: Scenario,
    trace: StoredTrace | null,
  ): Promise<RunInfo> {
    const simulation = Simulation.create(scenario, trace && openTrace(trace));
    const taken = new Set((await this.listProjects()).map((project) => project.name));
    const base = checkedName(name.trim().slice(0, MAX_NAME_LENGTH));
    let unique = base;
    for (let n = 2; taken.has(unique); n++) unique = `${base.slice(0, MAX_NAME_LENGTH - 8)} (${n})`;
    const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
    const info = {
      version: PROJECT_VERSION,
      id,
      name: unique,
      preset,
      revision: 0,
      savedAtMs: 0,
      requestsDone: 0,
      requests: 0,
    };
    return this.switchTo(simulation, info, trace, true);
  }

  createFromPreset(preset: string, name: string = presetNamed(preset).name): Promise<RunInfo> {
    return this.create(name, preset, presetScenario(preset), null);
  }

  async createFromFile(file: File, onProgress: (share: number) => void): Promise<RunInfo> {
    const isJson = decodeText(new Uint8Array(await file.slice(0, 256).arrayBuffer()))
      .trimStart()
      .startsWith('{');
    return isJson ? this.createFromScenario(file) : this.createFromTrace(file, onProgress);
  }

  /** It is played with the open project's settings. */
  private async createFromTrace(file: File, onProgress: (share: number) => void): Promise<RunInfo> {
    const trace = await importTrace(file, onProgress);
    const { run, info } = this.current;
    return this.create(
      file.name,
      info.preset,
      applyChanges(run.simulation.state.scenario, { 'volume.grow': '1' }),
      trace,
    );
  }

  private async createFromScenario(file: File): Promise<RunInfo> {
    try {
      checkScenarioSize(file.size);
      return await this.create(file.name, '', decodeScenario(new Uint8Array(await file.arrayBuffer())), null);
    } catch (error) {
      throw new Error(`${file.name}: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Starts the open project's run again, with other settings. */
  restart(changes: Changes): Promise<RunInfo> {
    const { run, info, trace } = this.current;
    const simulation = Simulation.create(
      applyChanges(run.simulation.state.scenario, changes),
      trace && openTrace(trace),
    );
    return this.switchTo(simulation, info, trace, true);
  }

  async open(id: string): Promise<RunInfo> {
    if (!this.projects) throw new Error('This browser offers no storage.');
    if (this.opened?.info.id === id) await this.pause();
    const { info, checkpoint, trace } = await this.projects.load(id);
    return this.switchTo(Simulation.restore(checkpoint, trace && openTrace(trace)), info, trace, false);
  }

  async listProjects(): Promise<ProjectInfo[]> {
    return (await this.projects?.list()) ?? [];
  }

  async renameProject(id: string, name: string): Promise<void> {
    await this.projects?.rename(id, name);
  }

  /** If it was the open one, another is opened and returned. */
  async deleteProject(id: string): Promise<RunInfo | null> {
    if (id !== this.current.info.id) {
      await this.projects?.remove(id);
      return null;
    }
    this.current.run.player.pause();
    await this.current.run.saver?.abandon();
    await this.projects?.remove(id);
    const next = (await this.listProjects()).find((project) => project.version <= PROJECT_VERSION);
    return next ? this.open(next.id) : this.createFromPreset(DEFAULT_PRESET);
  }

  play(): void {
    this.current.run.player.play();
    this.changed();
  }

  async pause(): Promise<void> {
    this.current.run.player.pause();
    this.changed();
    await this.current.run.saver?.save();
  }

  step(): void {
    this.current.run.step(this.view.topics);
  }

  reboot(): void {
    this.current.run.reboot();
  }

  setPlayback(playback: Playback): void {
    this.playback = playback;
    if (!this.opened) return;
    this.opened.run.player.speed = playback.speed;
    this.opened.run.player.narrator.enabled = playback.explain;
    this.changed();
  }

  setView(view: ViewOptions): void {
    this.view = view;
    this.changed();
  }
}
