// Tells appends from writes. An append is sent to the start of its zone, and completes at the place where it has landed.
// So a zone takes appends if completions of requests that no one sent there follow one another from its start on.

import { mayStartZone, type ZonedRow } from './zoned-row.ts';

const MOST_IN_FLIGHT = 1 << 16;
const MOST_WAITING_ZONES = 256;
/** Appends may complete out of order, so the lowest of a zone's first landings is where its pointer stood. */
const FIRST_LANDINGS = 64;

interface Target {
  /** Of the writes to its start that have not completed. */
  lengths: number[];
  /** Where the latest of them ended. */
  endBytes: number;
  lowestBytes: number;
  landings: number;
  takesAppends: boolean;
}

/** For one device. Offsets are in bytes. */
export class Landings {
  private readonly inFlight = new Set<number>();
  private readonly targets = new Map<number, Target>();
  private readonly waiting = new Map<number, Target>();
  private hasDispatches = false;

  /** Takes writes and their echoes. */
  add({ echo, offsetBytes, lengthBytes }: ZonedRow): void {
    if (echo === 'completed') return this.complete(offsetBytes, lengthBytes);
    // Queued writes may yet be merged or split, so dispatches are better to go by.
    if (echo && !this.hasDispatches) {
      this.hasDispatches = true;
      for (const each of [this.inFlight, this.targets, this.waiting]) each.clear();
    }
    if (!echo && this.hasDispatches) return;
    if (this.inFlight.size === MOST_IN_FLIGHT) this.inFlight.clear();
    if (!mayStartZone(offsetBytes)) return void this.inFlight.add(offsetBytes);
    const target = this.targets.get(offsetBytes) ?? this.createTarget(offsetBytes);
    if (target.lengths.push(lengthBytes) > MOST_WAITING_ZONES) target.lengths.shift();
    if (this.waiting.size === MOST_WAITING_ZONES) this.waiting.clear();
    this.waiting.set(offsetBytes, target);
  }

  private createTarget(start: number): Target {
    if (this.targets.size >= MOST_IN_FLIGHT)
      for (const [key, { takesAppends }] of this.targets) if (!takesAppends) this.targets.delete(key);
    const target = { lengths: [], endBytes: NaN, lowestBytes: Infinity, landings: 0, takesAppends: false };
    this.targets.set(start, target);
    return target;
  }

  private complete(offset: number, length: number): void {
    if (this.inFlight.delete(offset)) return;
    let start = -1;
    for (const [each, { lengths }] of this.waiting)
      if (each <= offset && each > start && (each === offset || lengths.includes(length))) start = each;
    const target = this.waiting.get(start);
    if (!target) return;
    target.lengths.splice(Math.max(0, target.lengths.indexOf(length)), 1);
    if (target.lengths.length === 0) this.waiting.delete(start);
    target.takesAppends ||= offset === target.endBytes;
    target.endBytes = offset + length;
    if (target.landings++ < FIRST_LANDINGS) target.lowestBytes = Math.min(target.lowestBytes, offset);
  }

  /** A command may move the zone's pointer, so later landings say nothing of where it first stood. */
  noteCommand(start: number): void {
    const target = this.targets.get(start);
    if (target) target.landings = FIRST_LANDINGS;
  }

  /** The starts of the zones that take appends. */
  appendStarts(): Set<number> {
    return new Set([...this.targets].flatMap(([start, { takesAppends }]) => (takesAppends ? start : [])));
  }

  /** How far into its zone the first append landed, if that is known. */
  firstLanding(start: number): number | undefined {
    const lowest = this.targets.get(start)?.lowestBytes ?? Infinity;
    return lowest < Infinity ? lowest - start : undefined;
  }
}
