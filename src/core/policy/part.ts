// A part of a system as a policy's sandbox sees it: where its state is kept, and its clock, random numbers and events.

import type { PolicyEvent } from '../base/events.ts';
import type { HookName, PartKind, PolicyPart, PolicyStore } from '../base/policy-interface.ts';
import { randomFraction } from '../base/random.ts';
import { SECOND } from '../base/units.ts';
import type { World } from '../base/world.ts';

/** A part, with the number of the disk whose bands it counts. */
export interface PlacedPart {
  part: PolicyPart;
  disk: number | null;
}

export class Part implements PolicyPart {
  readonly name: string;
  readonly hooks: readonly HookName[];
  readonly counts: PolicyPart['counts'];

  constructor(
    kind: PartKind,
    readonly store: PolicyStore,
    private readonly world: World<PolicyEvent>,
    counts: Partial<PolicyPart['counts']>,
  ) {
    this.name = kind.name;
    this.hooks = kind.hooks;
    this.counts = { block: 0, bucket: 0, band: 0, ...counts };
  }

  get seconds(): number {
    return this.world.clock.nowUs / SECOND;
  }

  get isHeard(): boolean {
    return (this.world.emit ?? this.world.onPolicy) !== undefined;
  }

  random(): number {
    return randomFraction(this.world.random);
  }

  say(type: PolicyEvent['type'], hook: HookName, text: string): void {
    this.world.onPolicy?.({ type, hook, text });
    this.world.emit?.({ type, hook, text });
  }
}

export function forget(store: PolicyStore): void {
  if (store.policyMemory) store.policyMemory = {};
  if (store.policyArrays) store.policyArrays = undefined;
}
