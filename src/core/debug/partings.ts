// Where two runs first decide differently. Each run's decisions are sorted into lanes, and the nth of a lane is held
// against the other run's nth. So a decision that comes a little later in one run is still matched with its twin.

import type { Decision, DecisionKind } from './decisions.ts';

/** A run that makes no decisions of a kind is not held to those of another that does. */
const MOST_UNMATCHED = 10_000;

/** Work that a run starts by itself. To do it when the other run does not is a difference too. */
const UNASKED: DecisionKind[] = ['bucket', 'band', 'writeback', 'merge'];

export interface Made extends Decision {
  /** It was made once this many requests had begun. */
  request: number;
  /** How many decisions its run had made before it. */
  order: number;
}

export interface Parting {
  kind: DecisionKind;
  request: number;
  /** The first run's, and the other's. One is null if that run did nothing of the kind then. */
  decisions: [Made | null, Made | null];
}

type Side = 0 | 1;
const SIDES: Side[] = [0, 1];

/** A log's cleanings and placements share a lane, because a cleaning at another time shifts all later placements. */
function laneOf({ kind, disk }: Decision): string {
  return `${kind === 'placement' ? 'band' : kind} ${disk}`;
}

function partingOf(decisions: Parting['decisions']): Parting {
  const made = decisions.filter((each) => each !== null);
  const { kind } = made.find((each) => UNASKED.includes(each.kind)) ?? made[0];
  const [first, other] = decisions.map((each) => (each?.kind === kind ? each : null));
  return {
    kind,
    request: Math.max(first?.request ?? 0, other?.request ?? 0),
    decisions: [first, other],
  };
}

/** In one request, what a run decided first may be the cause of the rest. */
function isEarlier(a: Parting, b: Parting): boolean {
  for (const side of SIDES) {
    const [own, other] = [a.decisions[side], b.decisions[side]];
    if (own && other) return own.order < other.order;
  }
  return a.request < b.request;
}

export class PartingFinder {
  parting: Parting | null = null;
  /** Whether work has been added since the last look. */
  private hasNews = false;
  private readonly lanes = new Map<string, [Made[], Made[]]>();

  add(side: Side, decision: Made): void {
    if (this.parting) return;
    const name = laneOf(decision);
    const lane = this.lanes.get(name) ?? [[], []];
    this.lanes.set(name, lane);
    if (lane[side].length >= MOST_UNMATCHED) return;
    lane[side].push(decision);
    this.hasNews ||= UNASKED.includes(decision.kind);
  }

  /** Takes the matched decisions out of a lane, as far as they agree. */
  private mismatchIn([first, other]: [Made[], Made[]]): Parting[] {
    const count = Math.min(first.length, other.length);
    if (count === 0) return [];
    const [a, b] = [first.splice(0, count), other.splice(0, count)];
    const at = a.findIndex(({ kind, key }, i) => kind !== b[i].kind || key !== b[i].key);
    return at < 0 ? [] : [partingOf([a[at], b[at]])];
  }

  /** The oldest work in a lane that only one run has done. Reusing an empty bucket changes nothing. */
  private unmatchedIn(lane: [Made[], Made[]]): Parting[] {
    return SIDES.flatMap((side) => {
      const made = lane[side].find(({ kind, liveSectors }) => UNASKED.includes(kind) && liveSectors !== 0);
      return made ? [partingOf(side === 0 ? [made, null] : [null, made])] : [];
    });
  }

  /** Call it whenever both runs have come to the same request. */
  look(hasEnded: boolean): void {
    if (this.parting) return;
    const lanes = [...this.lanes.values()];
    const mismatches = lanes.flatMap((lane) => this.mismatchIn(lane));
    if (mismatches.length === 0 && !hasEnded && !this.hasNews) return;
    this.hasNews = false;
    const unmatched = lanes.flatMap((lane) => this.unmatchedIn(lane));
    // Buckets are reused in batches and ahead of need, so the other run is given time to do the same.
    if (mismatches.length === 0 && !hasEnded && unmatched.every(({ kind }) => kind === 'bucket')) return;
    this.parting = [...mismatches, ...unmatched].reduce<Parting | null>(
      (first, each) => (!first || isEarlier(each, first) ? each : first),
      null,
    );
  }
}
