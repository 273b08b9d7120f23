// A second simulation beside the open run: the same scenario, workload and commands, on a conventional disk.
// It follows the run's clock, and starts again when the run has gone back.

import { isSameAct, perform, type Branch } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { SECTOR_BYTES } from '../../core/base/units.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { Recorder } from './recorder.ts';

/** Catching up is spread over frames, so that the page's calls get in. */
const SLICE_MS = 25;

export class Twin {
  readonly recorder = new Recorder();
  readonly simulation: Simulation;
  private readonly done: Branch['acts'] = [];
  /** The run's moment that it has followed, by which its motions are known. */
  private moment = -1;

  constructor(
    private readonly timeline: Timeline<unknown>,
    readonly drive: number,
  ) {
    const { state, sources, stack } = timeline.simulation;
    const scenario = applyChanges(timeline.story.origin ?? state.scenario, {
      'disk.kind': 'conventional',
      ...(stack.areVolumesDisks && { 'volume.size': String(stack.disks[0].sizeSectors * SECTOR_BYTES) }),
    });
    const simulation = (this.simulation = Simulation.create(scenario, sources));
    simulation.world.onHead = (head, note) => {
      const disk = simulation.stack.drives.at(drive);
      if (head === disk?.platter.state.head) this.recorder.note(disk, note, this.moment);
    };
  }

  /** Whether it has done something that the run, as it now stands, has not. */
  get isAhead(): boolean {
    const { head, branch } = this.timeline;
    return (
      head.moment <= this.moment ||
      this.done.some((act, i) => act.moment >= head.moment || !isSameAct(act, branch.acts.at(i)))
    );
  }

  /** Returns whether it has come to that time. A command is given after as many requests as in the run, if there are so many by then. */
  catchUp(timeUs: number): boolean {
    const { simulation, done } = this;
    const { head, branch } = this.timeline;
    const endMs = performance.now() + SLICE_MS;
    for (let moves = 1; moves % 64 !== 0 || performance.now() < endMs; moves++) {
      const act = branch.acts.at(done.length);
      const hasArrived = head.played === 0 || simulation.finished || simulation.nextDueUs > timeUs;
      if (act && act.moment < head.moment && (hasArrived || simulation.state.host.played >= act.played)) {
        this.moment = act.moment;
        done.push(act);
        perform(simulation, act.act);
      } else if (hasArrived) return true;
      else {
        this.moment = Math.max(0, head.moment - 1);
        simulation.step();
      }
    }
    return false;
  }
}
