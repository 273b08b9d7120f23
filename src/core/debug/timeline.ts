// A run that can be rewound. It keeps snapshots as it goes, and reaches any moment by restoring the one before
// it and playing on. Acting in the past forks the run, and the old future stays as another branch.

import { copyOf } from '../base/plain-data.ts';
import { PolicyError } from '../policy/policy.ts';
import type { TimedEvent } from '../run/events.ts';
import { Simulation } from '../run/simulation.ts';
import type { AnySystem, SimEvent } from '../systems.ts';
import { packSnapshot, unpackSnapshot } from './packed-snapshot.ts';
import { DEFAULT_HISTORY_BYTES, Snapshots, type Kept } from './snapshots.ts';
import {
  isSameAct,
  MARK_KINDS,
  newStory,
  Playhead,
  type Act,
  type Branch,
  type MarkKind,
  type Story,
} from './story.ts';

const MOST_BRANCHES = 16;
const MOST_MARKS = 1000;
/** Snapshots are at least this many moves apart, and further if they are large, so that taking them stays cheap. */
const LEAST_GAP = 2000;
const BYTES_A_MOVE = 128;
const MOVES_IN_A_SLICE = 64;

/** A request stands for the first moment at which that many have ended. A seek to the last one ends the run. */
export type Target = { request: number } | { moment: number };

/** Follows the run, and is rewound with it. */
export interface Observer<Saved> {
  hear(event: TimedEvent): void;
  save(): Saved;
  /** Null for a fresh start. */
  restore(saved: Saved | null): void;
  /** Is given the simulation that it is about to hear. A rewind makes another. */
  follow?(simulation: Simulation, moment: number): void;
}

function markOf(event: SimEvent, system: AnySystem): MarkKind | null {
  if (event.type === 'band-cleaned' || event.type === 'band-reclaimed') return 'cleaning';
  return event.type === 'power-cut' ? 'power-cut' : (system.markOf?.(event) ?? null);
}

export function hasReached({ moment, played }: { moment: number; played: number }, target: Target): boolean {
  return 'moment' in target ? moment >= target.moment : played >= target.request;
}

export class Timeline<Saved = null> {
  head: Playhead;
  readonly snapshots = new Snapshots<Saved | null>(DEFAULT_HISTORY_BYTES);
  private readonly saved: Story;
  private gap = LEAST_GAP;
  private nextSnapshot = 0;

  /** The simulation stands at the story's moment, or at the start if there is none. */
  constructor(
    simulation: Simulation,
    story: Story | null = null,
    private readonly observer: Observer<Saved> | null = null,
  ) {
    this.saved = story ?? newStory(simulation.state.scenario);
    this.head = this.follow(new Playhead(simulation, this.saved.moment, this.branch.acts));
    this.keep();
  }

  get simulation(): Simulation {
    return this.head.simulation;
  }

  get story(): Story {
    this.saved.moment = this.head.moment;
    return this.saved;
  }

  get branch(): Branch {
    return this.saved.branches[this.saved.branch];
  }

  /** The fewest requests that it can go back to. */
  get earliest(): number {
    return this.saved.origin ? 0 : this.snapshots.all[0].played;
  }

  private follow(head: Playhead): Playhead {
    this.observer?.follow?.(head.simulation, head.moment);
    head.simulation.listen((timed) => {
      const kind = markOf(timed.event, this.simulation.system);
      if (kind && head.moment >= this.branch.end.moment) this.mark(kind);
      this.observer?.hear(timed);
    });
    return head;
  }

  private mark(kind: MarkKind): void {
    const { marks } = this.branch;
    const { moment, played } = this.head;
    const stride = Math.ceil((2 * played + 1) / MOST_MARKS);
    const cellOf = (request: number): number => Math.floor(request / stride);
    if (cellOf(marks[kind].at(-1)?.[1] ?? -stride) === cellOf(played)) return;
    if (marks[kind].push([moment, played]) < MOST_MARKS) return;
    marks[kind] = marks[kind].filter(([, at], i, all) => i === 0 || cellOf(all[i - 1][1]) !== cellOf(at));
  }

  private keep(): void {
    const { moment, played, simulation } = this.head;
    const added = this.snapshots.add({
      moment,
      played,
      snapshot: packSnapshot({ state: simulation.state, stores: simulation.storeSnapshots() }),
      extra: this.observer?.save() ?? null,
    });
    this.gap = Math.max(LEAST_GAP, Math.ceil(added / BYTES_A_MOVE));
    this.nextSnapshot = moment + this.gap;
  }

  /** Takes a snapshot unless there is one near. A stretch that was thinned out fills again when it is visited. */
  private keepIfApart(): void {
    const { moment } = this.head;
    const near = this.snapshots.all.findLast((kept) => Math.abs(kept.moment - moment) < this.gap);
    if (near) this.nextSnapshot = near.moment + this.gap;
    else this.keep();
  }

  /** One move. If it throws, `recover` must follow. */
  move(): string[] | null {
    const { head } = this;
    const { end } = this.branch;
    const lines = head.move();
    if (head.moment > end.moment) {
      end.moment = head.moment;
      end.played = head.played;
    }
    return lines;
  }

  /** The same, in ordinary play, where snapshots are taken. */
  advance(): void {
    this.move();
    if (this.head.moment >= this.nextSnapshot) this.keepIfApart();
  }

  private keptBefore(target: Target): Kept<Saved | null> | undefined {
    const isBefore = (kept: Kept<Saved | null>): boolean =>
      !hasReached(kept, target) || ('moment' in target && kept.moment === target.moment);
    return (
      this.snapshots.all.findLast((kept) => kept.moment === 0 || isBefore(kept)) ??
      (this.saved.origin ? undefined : this.snapshots.all[0])
    );
  }

  /** A copy of the run, at the target or before it, that nothing listens to. */
  copyBefore(target: Target): Playhead {
    const kept = this.keptBefore(target);
    const { sources, state } = this.simulation;
    const simulation = kept
      ? Simulation.resume(unpackSnapshot(kept.snapshot), sources)
      : Simulation.create(this.saved.origin ?? state.scenario, sources);
    return new Playhead(simulation, kept?.moment ?? 0, this.branch.acts);
  }

  private restoreBefore(target: Target): void {
    this.observer?.restore(this.keptBefore(target)?.extra ?? null);
    this.head = this.follow(this.copyBefore(target));
    this.nextSnapshot = this.head.moment;
  }

  /** After the last request there is still work to do, without which the results are not those of the run. */
  private hasArrived(target: Target): boolean {
    if (!hasReached(this.head, target)) return false;
    if ('moment' in target || target.request === 0) return true;
    const { state, workload } = this.simulation;
    return state.host.next !== null && state.host.played !== workload.requests;
  }

  /** Yields now and then. It can be given up at any yield, and the run then stands wherever it has come to. */
  *seek(target: Target): Generator<void, void> {
    if (hasReached(this.head, target) || (this.keptBefore(target)?.moment ?? -1) > this.head.moment)
      this.restoreBefore(target);
    for (let moves = 1; !this.hasArrived(target) && !this.head.isAtEnd; moves++) {
      this.move();
      // A short seek is not slowed down by a snapshot.
      if (moves > 4 * this.gap && this.head.moment >= this.nextSnapshot) this.keepIfApart();
      if (moves % MOVES_IN_A_SLICE === 0) yield;
    }
  }

  /** Back to just before the move that threw, with nothing lost. */
  recover(): void {
    for (;;) {
      const target = { moment: this.head.moment };
      this.restoreBefore(target);
      try {
        while (!hasReached(this.head, target)) this.move();
        return;
      } catch (error) {
        // On a busy machine a policy can run out of time in a move that it has made before. The run then stops there.
        if (!(error instanceof PolicyError)) throw error;
      }
    }
  }

  /** Does something of the user's now, and returns what it prints. If it throws, it is undone. */
  act(act: Act): string[] {
    const { saved, snapshots } = this;
    const { moment, played, simulation } = this.head;
    const before = { branches: [...saved.branches], branch: saved.branch };
    const marks = copyOf(this.branch.marks);
    for (const kind of MARK_KINDS) marks[kind] = marks[kind].filter(([at]) => at < moment);
    const acts = [...this.branch.acts.filter((each) => each.moment < moment), { moment, played, act }];
    if (moment < this.branch.end.moment) saved.branch = saved.branches.length;
    saved.branches[saved.branch] = { acts, end: { moment, played }, marks };
    this.head = this.follow(new Playhead(simulation, moment, acts));
    try {
      const lines = this.move() ?? [];
      snapshots.dropAfter(moment);
      // The first run is always kept.
      saved.branch -= saved.branches.splice(1, Math.max(0, saved.branches.length - MOST_BRANCHES)).length;
      this.nextSnapshot = this.head.moment;
      return lines;
    } catch (error) {
      Object.assign(saved, before);
      this.recover();
      throw error;
    }
  }

  /** Takes another branch. The run is left where the two part, or earlier. */
  switchTo(branch: number): void {
    const [own, other] = [this.branch.acts, this.saved.branches[branch].acts];
    let shared = 0;
    while (shared < own.length && isSameAct(own[shared], other.at(shared))) shared++;
    const parting = Math.min(
      this.head.moment,
      own.at(shared)?.moment ?? Infinity,
      other.at(shared)?.moment ?? Infinity,
    );
    this.saved.branch = branch;
    this.snapshots.dropAfter(this.saved.origin ? parting : Math.max(parting, this.snapshots.all[0].moment));
    this.restoreBefore({ moment: parting });
  }
}
