// Reads that can race with the reuse of their bucket. Nothing holds a bucket of clean data while it is being
// read, so the allocator may take it in that moment. The read therefore looks at the generation again when the SSD
// has answered. If it has changed, what the SSD returned cannot be trusted, and the backing disk is read instead.

import { idleTimer, NEVER, type Task, type Timer } from '../../base/world.ts';
import { createTicket, timeOf, type Completion, type Ticket } from '../../media/completion.ts';
import type { SetContext } from '../context.ts';

/** A piece of a read that is under way. */
export interface CleanRead {
  /** Positions in the index. */
  start: number;
  end: number;
  bucket: number;
  gen: number;
  doneUs: number;
}

export interface RacesState {
  timer: Timer;
  /** Earliest first, since the SSD answers in order. */
  reading: (CleanRead & { ticket: Ticket })[];
  /** Those that lost the race, and wait in the disk's queue. */
  retried: { done: Completion; ticket: Ticket }[];
}

export function createRacesState(): RacesState {
  return { timer: idleTimer(), reading: [], retried: [] };
}

export class Races implements Task {
  readonly timer: Timer;

  constructor(
    private readonly state: RacesState,
    private readonly set: SetContext,
    private readonly readBehind: (start: number, end: number) => Completion,
  ) {
    this.timer = state.timer;
  }

  watch({ start, end, bucket, gen, doneUs }: CleanRead): Completion {
    if (!this.set.settings.read_races) return doneUs;
    const ticket = createTicket();
    this.state.reading.push({ start, end, bucket, gen, doneUs, ticket });
    this.timer.dueUs = this.state.reading[0].doneUs;
    return [ticket];
  }

  step(): void {
    const { reading, retried } = this.state;
    const { buckets, counters, world, io } = this.set;
    const [{ start, end, bucket, gen, doneUs, ticket }] = reading.splice(0, 1);
    this.timer.dueUs = reading.at(0)?.doneUs ?? NEVER;
    if (!buckets.isStale(bucket, gen)) return void (ticket.doneUs = doneUs);
    counters.cache_read_races++;
    world.emit?.({ type: 'read-raced', bucket, sectors: end - start });
    io.begin(world.clock.nowUs);
    retried.push({ done: this.readBehind(start, end), ticket });
  }

  noteCompletions(): void {
    const { state } = this;
    if (state.retried.length === 0) return;
    state.retried = state.retried.filter(({ done, ticket }) => (ticket.doneUs = timeOf(done)) === NEVER);
  }

  /** The set has failed. The reads that it had begun end as they would have. */
  stop(): void {
    for (const { doneUs, ticket } of this.state.reading.splice(0)) ticket.doneUs = doneUs;
  }
}
