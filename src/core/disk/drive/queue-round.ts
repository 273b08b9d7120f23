// One round of a drive's scheduler. Only commands that overtake nothing they depend on are candidates, so no
// choice can change what is read or written.

import { assert } from '../../base/errors.ts';
import type { PolicyPart, QueueRound } from '../../base/policy-interface.ts';
import { formatCount } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import { schedulers } from '../../policy/drive-order.ts';
import { OWN_POLICY, Reasons } from '../../policy/reasons.ts';
import type { Medium } from './medium.ts';
import { blockerOf, reachUsOf, sectorsAheadOf, type Command, type QueueSettings } from './scheduler.ts';

export interface Moment {
  /** The commands that the drive has. */
  queue: Command[];
  atUs: number;
  medium: Medium;
  settings: QueueSettings;
}

function obstacleOf({ queue, atUs }: Moment, index: number): string | null {
  if (queue[index].isCacheable) return 'waiting for room in the write cache';
  if (queue[index].arrivalUs > atUs) return 'still on its way';
  return blockerOf(queue, index) < 0 ? null : 'behind a command for the same sectors';
}

class Round implements QueueRound {
  explain?: QueueRound['explain'];
  readonly ageing: number;
  taken = -1;
  private known: Partial<Record<'waitedUs' | 'reachUs' | 'sectorsAhead', number[]>> = {};

  constructor(
    private readonly moment: Moment,
    readonly candidates: number[],
  ) {
    this.ageing = moment.settings.queue_ageing;
  }

  get sector(): number[] {
    return this.moment.queue.map(({ sector }) => sector);
  }

  get sectors(): number[] {
    return this.moment.queue.map(({ sector, end }) => end - sector);
  }

  get isWrite(): number[] {
    return this.moment.queue.map(({ operation }) => Number(operation === 'write'));
  }

  get band(): number[] {
    const { queue, medium } = this.moment;
    const places = queue.map(({ operation, sector }) => medium.placeOf(operation, sector));
    return places.map((place) => (place < 0 ? -1 : medium.platter.geometry.bandOf(place)));
  }

  get waitedUs(): number[] {
    const { queue, atUs } = this.moment;
    return (this.known.waitedUs ??= queue.map(({ arrivalUs }) => atUs - arrivalUs));
  }

  get reachUs(): number[] {
    const { queue, atUs, medium } = this.moment;
    return (this.known.reachUs ??= queue.map((command) => reachUsOf(command, atUs, medium)));
  }

  get sectorsAhead(): number[] {
    const { queue, medium } = this.moment;
    return (this.known.sectorsAhead ??= queue.map((command) => sectorsAheadOf(command, medium)));
  }

  take(command: number): void {
    this.taken = command;
  }
}

/** The place in the queue of the command that the head should serve next, or −1. */
export function chooseCommand(world: DiskWorld, part: PolicyPart, moment: Moment): number {
  const { queue, settings } = moment;
  const candidates: number[] = [];
  for (let index = 0; index < queue.length; index++) if (!obstacleOf(moment, index)) candidates.push(index);
  if (candidates.length < 2) return candidates.at(0) ?? -1;
  const { detailListener, policy } = world;
  const round = new Round(moment, candidates);
  const reasons = detailListener?.wantsReasons ? new Reasons() : null;
  round.explain = reasons?.explain;
  (policy.schedule ?? schedulers[settings.scheduler])(round, part);
  assert(candidates.includes(round.taken), 'a scheduler takes a candidate');
  if (!detailListener) return round.taken;

  for (const index of reasons ? queue.keys() : []) {
    const obstacle = obstacleOf(moment, index);
    if (obstacle) reasons?.exclude(index, obstacle);
  }
  const { operation, sector, end } = queue[round.taken];
  detailListener.note({
    type: 'decided',
    hook: 'schedule',
    policy: policy.schedule ? OWN_POLICY : settings.scheduler,
    answer: `the ${operation} at sector ${formatCount(sector)}`,
    ranges: [{ sector, sectors: end - sector }],
    taken: [round.taken],
    grounds: reasons?.grounds(round, ['ageing'], [round.taken], (index) => ({
      sector: queue[index].sector,
      waitedUs: round.waitedUs[index],
      reachUs: round.reachUs[index],
    })),
  });
  return round.taken;
}
