// Records the scenes that the page's pictures ask for, in slices, so that the run and the page stay responsive.

import type { Timeline } from '../../core/debug/timeline.ts';
import { Pacer } from '../playback/pacer.ts';
import { WORKER_SYSTEMS, workerSystemOf } from '../systems.ts';
import { recordScene, type Recorded } from './record-scene.ts';
import type { SceneRequest } from './script.ts';

export class SceneService {
  private readonly pacers = new Map<string, Pacer>();

  constructor(private readonly timelineOf: () => Timeline<unknown>) {}

  /** Null if the run has no such scene, or if the same `asker` has given it up or asked for another. */
  async record(asker: string, request: SceneRequest): Promise<Recorded | null> {
    this.giveUp(asker);
    const [timeline, pacer] = [this.timelineOf(), new Pacer()];
    this.pacers.set(asker, pacer);
    const scriptOf = await workerSystemOf(timeline.simulation.stack).loadScripts?.();
    return scriptOf ? pacer.run(recordScene(timeline, scriptOf(request)), () => undefined) : null;
  }

  /** Ahead of time, so that a tab needs no server later. */
  async loadScripts(): Promise<void> {
    await Promise.all(WORKER_SYSTEMS.map(async (system) => system.loadScripts?.()));
  }

  giveUp(asker: string): void {
    this.pacers.get(asker)?.cancel();
  }
}
