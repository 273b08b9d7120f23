// Finds the trips that the page asks for, in slices, so that the run and the page stay responsive.

import type { Branch, Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { Pacer } from '../playback/pacer.ts';
import { WORKER_SYSTEMS, workerSystemOf } from '../systems.ts';
import type { Trip } from './trip.ts';

export class FollowService {
  private pacer = new Pacer();
  /** The copy that told the last short trip. Step asks for one request after another, so it can usually go on. */
  private spare: { head: Playhead; acts: Branch['acts'] } | null = null;

  constructor(private readonly timelineOf: () => Timeline<unknown>) {}

  /** Unless `isWhole`, it ends with the host's answer. Null if another has been asked for meanwhile. */
  async trip(request: number, isWhole: boolean): Promise<Trip | null> {
    this.pacer.cancel();
    const [timeline, pacer] = [this.timelineOf(), (this.pacer = new Pacer())];
    const { checkRequest, tellTrip } = await import('./tell-trip.ts');
    const guide = await workerSystemOf(timeline.simulation.stack).questions.loadGuide?.();
    if (pacer.isCancelled) return null;
    checkRequest(timeline, request);
    const { acts } = timeline.branch;
    const spare = this.spare?.acts === acts ? this.spare.head : null;
    const kept = timeline.snapshots.all.findLast(({ played }) => played < request)?.played ?? 0;
    const isNear = spare && spare.played >= kept && spare.played < request;
    const head = isNear && !spare.simulation.state.host.waiting ? spare : timeline.copyBefore({ request });
    // It is kept at once, so that its progress is not lost if the next press comes before it has arrived.
    this.spare = isWhole ? null : { head, acts };
    try {
      return await pacer.run(tellTrip(head, request, isWhole, guide), () => undefined);
    } catch (error) {
      this.spare = null;
      throw error;
    }
  }

  giveUp(): void {
    this.pacer.cancel();
    this.spare = null;
  }

  /** Ahead of time, so that a tab needs no server later. */
  async loadGuides(): Promise<void> {
    await Promise.all([
      import('./tell-trip.ts'),
      ...WORKER_SYSTEMS.map(async ({ questions }) => questions.loadGuide?.()),
    ]);
  }
}
