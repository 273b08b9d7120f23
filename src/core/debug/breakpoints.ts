// Breakpoints, on events and on figures. A step cannot be cut short, so the run stops just after the one that hit.

import type { Detail } from '../base/details.ts';
import { formatDuration, MS, SECTOR_BYTES } from '../base/units.ts';
import type { Simulation } from '../run/simulation.ts';
import { systemOf, traitsOf } from '../scenario/choose-system.ts';
import { hooksCalledIn } from '../scenario/idle-policy-parts.ts';
import { countLike, type BreakpointRule } from '../system/breakpoint.ts';
import { decimal, duration } from '../system/field.ts';
import { SYSTEMS, type Scenario, type SimEvent } from '../systems.ts';
import { DECISION_RULES } from './decision-breakpoints.ts';
import { hookOf } from './decisions.ts';

type Rule = BreakpointRule<SimEvent, Simulation>;

function livePercent(event: SimEvent, { state }: Simulation): number {
  if (event.type === 'band-reclaimed') return (100 * event.liveBlocks) / event.blocks;
  return event.type === 'bucket-invalidated'
    ? (100 * event.staleSectors * SECTOR_BYTES) / (traitsOf(state.scenario).cache?.bucketBytes ?? NaN)
    : NaN;
}

function amplificationOf({ stack }: Simulation): number {
  const { dataSectors, hostSectors } = stack.diskTotals();
  return dataSectors / hostSectors;
}

const isCleaned = (
  event: SimEvent,
): event is Extract<SimEvent, { type: 'band-cleaned' | 'band-reclaimed' }> =>
  event.type === 'band-cleaned' || event.type === 'band-reclaimed';

const SHARED_RULES: Record<string, Rule> = {
  victim: {
    title: 'A victim over … % live',
    value: { ...decimal(0, 100), example: '50' },
    describe: (percent) => `a victim over ${percent}% live`,
    hits: (event, percent, simulation) => livePercent(event, simulation) > percent,
  },
  split: {
    title: 'A btree node splits',
    applies: ({ hasBtree }) => hasBtree,
    describe: () => 'a split',
    hits: (event, _, { system }) => system.markOf?.(event) === 'split',
  },
  bucket: {
    title: 'Bucket … is reused',
    value: countLike('100'),
    applies: ({ cache }) => cache !== null,
    describe: (bucket) => `bucket ${bucket} reused`,
    hits: (event, bucket) => event.type === 'bucket-invalidated' && event.bucket === bucket,
  },
  stall: {
    title: 'The allocator stalls',
    applies: ({ hasBtree }) => hasBtree,
    describe: () => 'an allocator stall',
    hits: (event) => event.type === 'allocator-stall',
  },
  cleaning: { title: 'Any band is cleaned', describe: () => 'a cleaning', hits: isCleaned },
  band: {
    title: 'Band … is cleaned',
    value: countLike('10'),
    describe: (band) => `band ${band} cleaned`,
    hits: (event, band) => isCleaned(event) && event.band === band,
  },
  latency: {
    title: 'Latency above …',
    value: { ...duration(0, 3_600_000 * MS), example: '100ms' },
    describe: (us) => `latency above ${formatDuration(us)}`,
    hits: (event, us) => event.type === 'request-done' && event.latencyUs > us,
  },
  amplification: {
    title: 'Write amplification above …',
    value: { ...decimal(1, 1e6), example: '3' },
    describe: (ratio) => `write amplification above ${ratio}`,
    hits: (event, ratio, simulation) =>
      (isCleaned(event) || event.type === 'request-done') && amplificationOf(simulation) > ratio,
  },
  ...Object.fromEntries(
    Object.entries(DECISION_RULES).map(([kind, rule]) => [kind, { ...rule, hits: () => false }]),
  ),
};

/** The name of a shared rule, or of one that a system brings. */
export type BreakpointKind = string;

export interface Breakpoint {
  kind: BreakpointKind;
  value: number;
}

/** Of any system. */
export function isBreakpointKind(kind: string): boolean {
  return [SHARED_RULES, ...SYSTEMS.map(({ breakpoints }) => breakpoints ?? {})].some((rules) =>
    Object.hasOwn(rules, kind),
  );
}

export function ruleOf(kind: BreakpointKind): Rule {
  return SYSTEMS.find(({ breakpoints }) => breakpoints?.[kind])?.breakpoints?.[kind] ?? SHARED_RULES[kind];
}

/** Those that a run of this scenario can hit. */
export function breakpointKindsOf(scenario: Scenario): BreakpointKind[] {
  const kinds = Object.keys({ ...SHARED_RULES, ...systemOf(scenario).breakpoints });
  const hooks = hooksCalledIn(scenario);
  return kinds.filter((kind) =>
    kind in DECISION_RULES
      ? hooks.includes(DECISION_RULES[kind].hook)
      : (ruleOf(kind).applies?.(traitsOf(scenario)) ?? true),
  );
}

export class Watch {
  /** A figure stays above its limit for long, so it hits only as it crosses. */
  private readonly above = new Set<Breakpoint>();

  /** It starts from the simulation as it is now. */
  constructor(
    readonly breakpoints: Breakpoint[],
    readonly simulation: Simulation,
  ) {
    for (const each of breakpoints)
      if (each.kind === 'amplification' && amplificationOf(simulation) > each.value) this.above.add(each);
  }

  /** Details slow a run down, so they are asked for only while a breakpoint needs them. */
  get needsDetails(): boolean {
    return this.breakpoints.some(({ kind }) => kind in DECISION_RULES);
  }

  hitByDetail(detail: Detail): Breakpoint | null {
    const hits = ({ kind, value }: Breakpoint): boolean =>
      kind in DECISION_RULES &&
      DECISION_RULES[kind].hook === hookOf(detail) &&
      DECISION_RULES[kind].isHitBy(detail, value);
    return this.breakpoints.find(hits) ?? null;
  }

  hitBy(event: SimEvent): Breakpoint | null {
    let first: Breakpoint | null = null;
    for (const each of this.breakpoints) {
      const hits = ruleOf(each.kind).hits(event, each.value, this.simulation);
      if (hits && !this.above.has(each)) first ??= each;
      if (hits && each.kind === 'amplification') this.above.add(each);
      else if (event.type === 'request-done') this.above.delete(each);
    }
    return first;
  }
}
