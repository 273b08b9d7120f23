// Which of a phase's streams sends next: the one that is ready first, unless it waits for other streams to end,
// has had more than its share of a flow, or has been stopped by a stream that ends the phase.

import { NEVER } from '../../base/world.ts';
import type { StreamCursor } from '../cursor.ts';
import { parseStreamNumbers } from './notation.ts';
import type { StreamCopy } from './stream.ts';

export class Turns {
  /** For each copy, the places of those that it waits for, and of those in its flow. */
  private readonly awaited: number[][];
  private readonly peers: number[][];
  private readonly enders: number[];

  constructor(private readonly copies: StreamCopy[]) {
    const placesOf = (test: (copy: StreamCopy) => boolean): number[] =>
      [...copies.keys()].filter((i) => test(copies[i]));
    this.awaited = copies.map(({ settings }) => {
      const numbers = parseStreamNumbers(settings.after);
      return placesOf(({ number }) => numbers.includes(number));
    });
    this.peers = copies.map(({ settings: { flow, flow_group } }) =>
      placesOf(({ settings }) => flow > 0 && settings.flow > 0 && settings.flow_group === flow_group),
    );
    this.enders = placesOf(({ settings }) => settings.ends_phase);
  }

  /** When all that a copy sends is complete. NEVER while that is not known. */
  private endUs(cursors: StreamCursor[], i: number): number {
    const [copy, cursor] = [this.copies[i], cursors[i]];
    return copy.hasEnded(cursor) && !copy.hasUntimed(cursor) ? cursor.drainedUs : NEVER;
  }

  private wake(cursors: StreamCursor[], i: number): void {
    const cursor = cursors[i];
    const startUs = Math.max(cursor.startUs, ...this.awaited[i].map((other) => this.endUs(cursors, other)));
    if (startUs === NEVER) return;
    Object.assign(cursor, { isWaiting: false, startUs, drainedUs: startUs });
    cursor.freeUs.fill(startUs);
  }

  /** Among the streams of its flow that have started and not ended. */
  private isAhead(cursors: StreamCursor[], i: number, readyUs: number): boolean {
    const sentBy = ({ sent, held, isFlushing }: StreamCursor): number => sent - (held && !isFlushing ? 1 : 0);
    let [sent, weight] = [0, 0];
    for (const peer of this.peers[i]) {
      const [copy, cursor] = [this.copies[peer], cursors[peer]];
      if (cursor.isWaiting || cursor.startUs > readyUs || copy.hasEnded(cursor)) continue;
      sent += sentBy(cursor);
      weight += copy.settings.flow;
    }
    return sentBy(cursors[i]) * weight > this.copies[i].settings.flow * sent;
  }

  /** A stream that the sender has held back cannot make up for it in the past. */
  noteSent(cursors: StreamCursor[], sender: number): void {
    for (const peer of this.peers[sender]) cursors[peer].heldBackUs = cursors[sender].offeredUs;
  }

  /** −1 once every stream that has a limit has reached it, and while no stream knows when it is ready. */
  firstReady(cursors: StreamCursor[]): number {
    let [first, firstUs, goesOn] = [-1, NEVER, false];
    for (const i of this.enders) firstUs = Math.min(firstUs, this.endUs(cursors, i));
    this.copies.forEach((copy, i) => {
      if (cursors[i].isWaiting) this.wake(cursors, i);
      const readyUs = copy.readyUs(cursors[i]);
      goesOn ||= copy.hasLimit && !copy.hasEnded(cursors[i]);
      if (readyUs < firstUs && !(copy.settings.flow > 0 && this.isAhead(cursors, i, readyUs)))
        [first, firstUs] = [i, readyUs];
    });
    return goesOn ? first : -1;
  }
}
