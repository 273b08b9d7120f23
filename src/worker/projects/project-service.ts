// Which project is open, and how another is created or opened. A call that fails leaves the open project as it was.

import { preparePolicies } from '../../adapters/policies.ts';
import { messageOf } from '../../core/base/errors.ts';
import { holdsOwnFiles, policiesOf } from '../../core/debug/story.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { sourceFactsOf } from '../../core/run/sources.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { DEFAULT_PRESET, type Scenario } from '../../core/systems.ts';
import { Autosaver } from '../../storage/autosaver.ts';
import { Database } from '../../storage/database.ts';
import { PROJECT_VERSION } from '../../storage/migrate.ts';
import { lockProject, type ProjectLock } from '../../storage/project-lock.ts';
import { newProjectInfo, Projects, type ProjectInfo } from '../../storage/projects.ts';
import {
  canBeStored,
  openSources,
  type StoredSources,
  type StoredTrace,
} from '../../storage/stored-sources.ts';
import { TraceStore } from '../../storage/trace-store.ts';
import { OpenRun } from '../playback/open-run.ts';
import { PlaybackService } from '../playback/playback-service.ts';
import { NO_SOURCES, startRun, type NewRun } from './new-run.ts';
import { openFiles, type OpenedFiles } from './open-files.ts';
import type { JobInput, OpenedJob } from './open-job.ts';
import type { RunInfo } from './run-info.ts';

interface Opened {
  run: OpenRun;
  info: ProjectInfo;
  sources: StoredSources;
  isTemporary: boolean;
}

export class ProjectService {
  /** Null if the browser offers no storage. */
  private projects: Projects | null;
  private readonly traceStore: TraceStore;
  private opened: Opened | null = null;
  /** The project that a lesson has taken the place of. Its run is kept if it is not in storage as it stood. */
  private suspended: { info: ProjectInfo; unsaved: NewRun | null } | null = null;
  private lock: ProjectLock | null = null;

  constructor(
    database: Database,
    private readonly playback: PlaybackService,
  ) {
    this.projects = new Projects(database);
    this.traceStore = new TraceStore(database);
  }

  /** Null if the browser offers no storage. */
  get traceStorage(): TraceStore | null {
    return this.projects && this.traceStore;
  }

  get current(): Opened {
    if (!this.opened) throw new Error('No project is open.');
    return this.opened;
  }

  private get simulation(): Simulation {
    return this.current.run.simulation;
  }

  /** Opens the project that was open last, in this tab or else in any, or else a new one. */
  async start(): Promise<{ info: RunInfo; problem: string | null }> {
    let problem: string | null = null;
    const { suspended } = this;
    if (suspended?.unsaved)
      return { info: await this.switchTo(suspended.unsaved, suspended.info, true), problem };
    const last =
      suspended?.info.id ?? (await this.projects?.lastOpened().catch(() => void (this.projects = null)));
    if (last) void this.traceStore.removeOrphans().catch(() => undefined); // they only take room
    try {
      if (last) return { info: await this.open(last), problem };
    } catch (error) {
      problem = `The last project could not be opened. ${messageOf(error)}`;
    }
    return { info: await this.createFromPreset(DEFAULT_PRESET), problem };
  }

  private async switchTo(
    { simulation, sources, story, waits = false, isTemporary = false }: NewRun,
    info: ProjectInfo,
    isNew: boolean,
    takesOver: boolean = false,
  ): Promise<RunInfo> {
    const before = this.opened;
    await before?.run.close();
    this.lock?.release();
    if (!isTemporary) this.suspended = null;
    else if (before && !before.isTemporary) this.suspend(before);
    const run = new OpenRun((before?.run.number ?? 0) + 1, simulation, story ?? null, this.playback.changed);
    // A restart takes over from the last save of the run that it replaces.
    const isSame = before?.info.id === info.id;
    const latest = isNew && isSame ? (before.run.saver?.info ?? info) : info;
    if (isSame) run.setBreakpoints(before.run.breakpoints);
    if (this.projects && !isTemporary && canBeStored(sources)) {
      run.saver = new Autosaver(this.projects, run.timeline, latest, sources, isNew, (status) => {
        if (status.kind === 'failed' || status.kind === 'elsewhere') run.player.pause();
        this.playback.changed();
      });
      const { saver } = run;
      this.lock = await lockProject(info.id, takesOver, () => saver.yieldToOtherTab());
      if (!this.lock) saver.yieldToOtherTab();
    }
    this.opened = { run, info, sources, isTemporary };
    this.playback.show(run);
    await run.saver?.save();
    if (run.saver) await this.projects?.markOpened(info.id).catch(() => undefined); // a failed save has said why
    const { trace } = sources;
    return {
      run: run.number,
      id: info.id,
      name: info.name,
      preset: info.preset,
      scenario: simulation.state.scenario,
      parameters: simulation.world.policy.parameters ?? [],
      trace: trace && { fileName: trace.fileName, summary: trace.summary },
      images: simulation.sources.images?.names ?? [],
      imageVolumes: sourceFactsOf(simulation.sources).imageVolumes,
      requests: simulation.workload.requests,
      isNew: isNew && !waits,
      isTemporary,
    };
  }

  private suspend({ run: { simulation, timeline, saver }, info, sources }: Opened): void {
    this.suspended = {
      info: { ...(saver?.info ?? info), name: info.name },
      unsaved:
        saver?.status.kind === 'saved' ? null : { simulation, sources, story: timeline.story, waits: true },
    };
  }

  async create(run: NewRun, name: string, preset: string): Promise<RunInfo> {
    return this.switchTo(
      run,
      newProjectInfo(name, preset, run.isTemporary ? [] : await this.listProjects()),
      true,
    );
  }

  async createFromPreset(
    preset: string = DEFAULT_PRESET,
    name: string = preset,
    isTemporary: boolean = false,
  ): Promise<RunInfo> {
    return this.create(
      { ...(await startRun(presetScenario(preset), NO_SOURCES)), isTemporary },
      name,
      preset,
    );
  }

  async createFromScenario(scenario: Scenario, name: string): Promise<RunInfo> {
    return this.create(await startRun(scenario, NO_SOURCES), name, '');
  }

  isOpen(): boolean {
    return this.opened !== null;
  }

  async openFiles(files: File[]): Promise<OpenedFiles<RunInfo>> {
    const opened = await openFiles(files);
    if (opened.kind !== 'run') return (await this.playback.pause(), opened);
    const { trace } = opened.run.sources;
    if (trace && this.projects) trace.packed = await this.traceStore.add(trace.id, 0, trace.packed);
    const cacheName = files.length > 1 ? opened.run.simulation.sources.images?.names[0] : undefined;
    const run = await this.create(opened.run, opened.name ?? cacheName ?? files[0].name, '');
    return { kind: 'run', run, notes: opened.notes };
  }

  async openJob(input: JobInput): Promise<OpenedJob> {
    return (await import('../later-parts.ts')).openJob(input);
  }

  /** Another workload, with the open project's settings, and on its imported images if it has any. */
  async createFromChanges(
    changes: Changes,
    name: string,
    trace: StoredTrace | null = null,
  ): Promise<RunInfo> {
    const [{ simulation }, { sources }] = [this, this.current];
    return this.create(
      await startRun(applyChanges(simulation.state.scenario, changes), { trace, images: sources.images }),
      name,
      '',
    );
  }

  /** The open run with other settings, as a new project. */
  createVariant(changes: Changes, name: string): Promise<RunInfo> {
    return this.createFromChanges(changes, `${this.current.info.name}: ${name}`, this.current.sources.trace);
  }

  /** Starts the open project's run again, with other settings. One that holds the user's own files is kept, and a new one made. */
  async restart(changes: Changes, base: Scenario = this.simulation.state.scenario): Promise<RunInfo> {
    const { info, sources, isTemporary, run } = this.current;
    const keepsOld = !isTemporary && holdsOwnFiles(run.timeline.story);
    const restarted = await startRun(applyChanges(base, changes), sources);
    return keepsOld
      ? this.create(restarted, info.name, '')
      : this.switchTo({ ...restarted, isTemporary }, info, true);
  }

  /** With `takesOver` another tab that has it stops saving. */
  async open(id: string, takesOver: boolean = false): Promise<RunInfo> {
    if (!this.projects) throw new Error('This browser offers no storage.');
    if (this.opened?.info.id === id) await this.playback.pause();
    const { info, checkpoint, story, sources } = await this.projects.load(id);
    await preparePolicies(checkpoint.state.scenario.policy.source, ...policiesOf(story));
    return this.switchTo(
      { simulation: Simulation.restore(checkpoint, openSources(sources)), sources, story },
      info,
      false,
      takesOver,
    );
  }

  async listProjects(): Promise<ProjectInfo[]> {
    return (await this.projects?.list()) ?? [];
  }

  async renameProject(id: string, name: string): Promise<void> {
    await this.projects?.rename(id, name);
    if (this.opened?.info.id === id) this.opened.info = { ...this.opened.info, name: name.trim() };
  }

  /** If it was the open one, another is opened and returned. */
  async deleteProject(id: string): Promise<RunInfo | null> {
    const { info, run } = this.current;
    if (id === info.id) run.player.pause();
    await this.projects?.remove(id);
    if (id !== info.id) return null;
    await run.saver?.abandon();
    const next = (await this.listProjects()).find((project) => project.version <= PROJECT_VERSION);
    // One that does not open says why when the user asks for it.
    return (next && (await this.open(next.id).catch(() => null))) ?? this.createFromPreset(DEFAULT_PRESET);
  }

  /** Pauses and saves, and has the next start open this tab's project. False if a reload would lose something. */
  async saveForReload(): Promise<boolean> {
    await this.playback.pause();
    const { run, info, isTemporary } = this.current;
    const isSaved = isTemporary ? !this.suspended?.unsaved : run.saver?.status.kind === 'saved';
    const project = isTemporary ? this.suspended?.info : info;
    if (isSaved && project) await this.projects?.markOpened(project.id).catch(() => undefined); // it is in the list of projects anyway
    return isSaved;
  }

  /** What the workers of a sweep need. */
  storedSources(): StoredSources {
    return this.current.sources;
  }
}
