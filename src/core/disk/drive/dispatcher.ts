// A drive's command queue at work. Whenever the head comes free, it is given a command or a batch from the write cache.

import type { PolicyPart } from '../../base/policy-interface.ts';
import { NEVER, type DiskWorld, type Task, type Timer } from '../../base/world.ts';
import { timeOf, type Completion } from '../../media/completion.ts';
import { Part } from '../../policy/part.ts';
import type { DiskSettings } from '../settings.ts';
import type { ControllerState } from './controller-state.ts';
import type { DataPath } from './data-path.ts';
import type { Destager } from './destager.ts';
import { chooseCommand } from './queue-round.ts';
import { blockerOf, rankOf, type Command } from './scheduler.ts';

const POLICY_PART = { name: 'queue', hooks: ['schedule'] } as const;

export class Dispatcher implements Task {
  readonly timer: Timer;
  readonly policyPart: PolicyPart;
  private readonly state: ControllerState;
  private readonly destager: Destager;
  private readonly settings: DiskSettings;
  private readonly world: DiskWorld;

  constructor(private readonly path: DataPath) {
    ({ state: this.state, destager: this.destager, settings: this.settings, world: this.world } = path);
    this.timer = path.state.timer;
    this.policyPart = new Part(POLICY_PART, path.state, path.world, {
      band: path.medium.platter.geometry.bands,
    });
  }

  mayPassQueue(command: Command): boolean {
    const { queue } = this.state;
    return queue.length < this.settings.queue_depth && blockerOf(queue, queue.length, command) < 0;
  }

  /** Whether nothing that is still to come could be served before a command that is issued now. */
  mayServeNow(atUs: number): boolean {
    const { queue_depth, scheduler, command_time } = this.settings;
    if (this.state.queue.length > 0) return false;
    const keepsOrder = queue_depth === 1 || (scheduler === 'arrival' && !this.world.policy.schedule);
    if (keepsOrder && this.destager.cache.isEmpty) return true;
    return atUs <= this.world.clock.nowUs && this.path.headFreeUs <= atUs + command_time;
  }

  enqueue(command: Command): Completion {
    this.state.queue.push(command);
    this.arm();
    return [command.ticket];
  }

  /** The drive goes through its queue as it stands until it has started those commands. Later ones cannot pass them. */
  serveUntil(completion: Completion): number {
    if (typeof completion === 'number') return completion;
    const queued = new Set(this.state.queue.map(({ ticket }) => ticket));
    for (const ticket of completion) while (ticket.doneUs === NEVER && queued.has(ticket)) this.takeTurn();
    this.arm();
    return timeOf(completion);
  }

  /** Returns when the last of them completes. */
  emptyQueue(): number {
    return this.serveUntil(this.state.queue.map(({ ticket }) => ticket));
  }

  step(): void {
    if (this.dueUs <= this.world.clock.nowUs) this.takeTurn();
    this.arm();
  }

  /** When the head is next wanted and free. */
  private get dueUs(): number {
    const { queue } = this.state;
    let wantedUs = this.destager.dueUs;
    for (let i = Math.min(queue.length, this.settings.queue_depth) - 1; i >= 0; i--)
      wantedUs = Math.min(wantedUs, queue[i].arrivalUs);
    return Math.max(wantedUs, this.path.headFreeUs, this.world.clock.nowUs);
  }

  arm(): void {
    this.timer.dueUs = this.dueUs;
  }

  /** The place in the queue of the command that the head should serve next, or −1. */
  private choose(atUs: number): number {
    const { queue } = this.state;
    const { world, settings } = this;
    if (world.policy.schedule ?? world.detailListener) {
      const moment = {
        queue: queue.slice(0, settings.queue_depth),
        atUs,
        medium: this.path.medium,
        settings,
      };
      return chooseCommand(world, this.policyPart, moment);
    }
    let [best, bestRank] = [-1, Infinity];
    for (let i = 0; i < Math.min(queue.length, this.settings.queue_depth); i++) {
      if (queue[i].isCacheable || queue[i].arrivalUs > atUs) continue;
      const rank = rankOf(queue[i], atUs, this.path.medium, this.settings);
      if (rank < bestRank && blockerOf(queue, i) < 0) [best, bestRank] = [i, rank];
    }
    return best;
  }

  /** Gives the head its next piece of work. The host's commands go first, but take turns with a cache that cannot wait. */
  private takeTurn(): void {
    const { state, destager } = this;
    const atUs = this.dueUs;
    if (this.admit(atUs)) return;
    const index = this.choose(atUs);
    const command = index < 0 ? undefined : state.queue[index];
    const earlier = command?.operation === 'write' && destager.cache.within(command.sector - 1, command.end);
    const isOverdue = destager.isOverdue(atUs);
    const isUrgent = isOverdue || state.queue.some(({ isCacheable }) => isCacheable);
    if (earlier) destager.destage(atUs, 'order', earlier);
    else if (!destager.cache.isEmpty && (!command || (isUrgent && !state.hasDestaged))) {
      destager.destage(atUs, undefined, isOverdue && destager.isStreaming ? destager.oldest : undefined);
      state.hasDestaged = true;
    } else this.start(Math.max(0, index), atUs);
    this.admit(atUs);
  }

  /** The first in the queue is never blocked, so it is the one to start when no other can, even if it has yet to arrive. */
  private start(index: number, freeUs: number): void {
    const { queue } = this.state;
    const { world } = this;
    const command = queue[index];
    const { operation, sector, end, arrivalUs, ticket } = command;
    const atUs = Math.max(freeUs, arrivalUs);
    world.detailListener?.note({ type: 'serving', ticket });
    world.emit?.({
      type: 'command-started',
      operation,
      sector,
      sectors: end - sector,
      waitedUs: atUs - arrivalUs,
      passed: index,
      waiting: queue.length - 1,
    });
    this.path.note(sector, end - sector, arrivalUs, [['drive-queue', atUs]]);
    ticket.doneUs = this.path.serve(command, atUs, []);
    world.detailListener?.note({ type: 'serving', ticket: null });
    queue.splice(index, 1);
  }

  /** Takes waiting writes into the cache, in order. Returns whether there were any. */
  private admit(atUs: number): boolean {
    const { queue } = this.state;
    const { detailListener } = this.world;
    const before = queue.length;
    for (let i = 0; i < Math.min(queue.length, this.settings.queue_depth); i++) {
      if (!queue[i].isCacheable) continue;
      if (blockerOf(queue, i) >= 0) break;
      detailListener?.note({ type: 'serving', ticket: queue[i].ticket });
      const isTaken = this.path.absorb(queue[i], atUs);
      detailListener?.note({ type: 'serving', ticket: null });
      if (!isTaken) break;
      queue.splice(i--, 1);
    }
    return queue.length < before;
  }
}
