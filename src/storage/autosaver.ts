// Keeps one project's stored copy up with its running simulation. Each save is a snapshot taken between
// two steps and written in one transaction, so whenever the tab dies, what is stored is a state that was.

import { messageOf } from '../core/base/errors.ts';
import { copyOf } from '../core/base/plain-data.ts';
import type { Story } from '../core/debug/story.ts';
import { takeAllParts, takeChangedParts, type Part } from '../core/media/image-parts.ts';
import type { Simulation } from '../core/run/simulation.ts';
import { Overtaken, type ProjectChanges, type ProjectInfo, type Projects } from './projects.ts';
import type { StoredSources } from './stored-sources.ts';
import { splitStory } from './uploads.ts';

const MIN_INTERVAL_MS = 1500;
/** A large state is saved less often, so that saving takes at most about a tenth of the time. */
const COST_FACTOR = 10;
const LONGEST_COUNTED_MS = 2000;
const REST_MS = 700;

/** `elsewhere`: another tab has the project. */
export type SaveStatus = { kind: 'saved' | 'unsaved' | 'elsewhere' } | { kind: 'failed'; message: string };

export class Autosaver {
  status: SaveStatus;
  /** Taken from the simulation, and kept until a save has succeeded. */
  private unsaved: ProjectChanges['images'] = new Map();
  /** The one whose chunks are stored or in `unsaved`. Rewinding makes another, which is then stored whole. */
  private followed: Simulation | null;
  private isWhole = false;
  private soon: ReturnType<typeof setTimeout> | undefined;
  private changes = 0;
  private queue: Promise<void> = Promise.resolve();
  private nextSaveMs = 0;
  private isAbandoned = false;

  constructor(
    private readonly projects: Projects,
    private readonly run: { readonly simulation: Simulation; readonly story: Story },
    public info: ProjectInfo,
    private readonly sources: StoredSources,
    isNew: boolean,
    private readonly onStatus: (status: SaveStatus) => void,
  ) {
    this.status = { kind: isNew ? 'unsaved' : 'saved' };
    this.followed = isNew ? null : run.simulation;
  }

  noteChange(): void {
    this.changes++;
    if (this.status.kind === 'saved') this.status = { kind: 'unsaved' };
    if (this.run.simulation === this.followed && performance.now() >= this.nextSaveMs) void this.save();
    else if (this.run.simulation !== this.followed) this.soon ??= setTimeout(() => void this.save(), REST_MS);
  }

  /** At once, unless the user is moving along the timeline, where each save would be a whole one. */
  saveSoon(): void {
    clearTimeout(this.soon);
    if (this.run.simulation === this.followed) void this.save();
    else this.soon = setTimeout(() => void this.save(), REST_MS);
  }

  /** Resolves when the present state is stored, or saving has failed. */
  save(): Promise<void> {
    clearTimeout(this.soon);
    [this.nextSaveMs, this.soon] = [Infinity, undefined];
    return (this.queue = this.queue.then(() => this.saveSnapshot()));
  }

  /** Saves no more. Resolves when a save that is under way has ended. */
  abandon(): Promise<void> {
    this.isAbandoned = true;
    return this.queue;
  }

  yieldToOtherTab(): void {
    this.isAbandoned = true;
    this.onStatus((this.status = { kind: 'elsewhere' }));
  }

  private async saveSnapshot(): Promise<void> {
    const startMs = performance.now();
    if (this.status.kind !== 'saved' && !this.isAbandoned) {
      const { changes } = this;
      const { simulation } = this.run;
      const { story, uploads } = splitStory(this.run.story);
      const isOther = simulation !== this.followed;
      if (isOther) Object.assign(this, { followed: simulation, isWhole: true, unsaved: new Map() });
      for (const [name, store] of simulation.stores) {
        const chunks = isOther ? takeAllParts(store) : takeChangedParts(store);
        this.unsaved.set(name, new Map<number, Part>([...(this.unsaved.get(name) ?? []), ...chunks]));
      }
      const progress = { requestsDone: simulation.state.host.played, requests: simulation.workload.requests };
      try {
        this.info = await this.projects.save(
          { ...this.info, ...progress },
          {
            state: copyOf(simulation.state),
            story: copyOf(story),
            uploads,
            images: this.unsaved,
            restart: this.isWhole ? this.sources : undefined,
          },
        );
        this.unsaved = new Map();
        this.isWhole = false;
        if (!this.isAbandoned) this.status = { kind: changes === this.changes ? 'saved' : 'unsaved' };
      } catch (error) {
        if (error instanceof Overtaken) return this.yieldToOtherTab();
        const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
        this.status = {
          kind: 'failed',
          message: isFull
            ? 'The browser’s storage is full. Delete a project to make room.'
            : messageOf(error),
        };
      }
      this.onStatus(this.status);
    }
    this.nextSaveMs =
      performance.now() +
      Math.max(MIN_INTERVAL_MS, COST_FACTOR * Math.min(performance.now() - startMs, LONGEST_COUNTED_MS));
  }
}
