// A drive has memory for only so many zones that are being written. It can close an open zone to make way for
// another. A closed zone is still active, and only the host can end that, by filling, finishing or resetting it.

import { plural } from '../../base/units.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import { ACTIVE, Condition, type ZonePlan, type ZoneTableState } from './zone-state.ts';

const MOST_ZONES_NAMED = 16;

function listOf(zones: number[]): string {
  return zones.slice(0, MOST_ZONES_NAMED).join(', ') + (zones.length > MOST_ZONES_NAMED ? ', …' : '');
}

export class ZoneLimits {
  /** It follows from the conditions, and spares a search through all of them. */
  private readonly active = new Set<number>();

  constructor(
    private readonly state: ZoneTableState,
    private readonly plan: ZonePlan,
  ) {
    for (let zone = 0; zone < plan.zones; zone++) this.noteChange(zone);
  }

  noteChange(zone: number): void {
    if (ACTIVE.includes(this.state.condition[zone])) this.active.add(zone);
    else this.active.delete(zone);
  }

  get activeCount(): number {
    return this.active.size;
  }

  /** Lowest first. */
  get activeZones(): number[] {
    return [...this.active].sort((a, b) => a - b);
  }

  /** Whether the zone is active, or one more may be. */
  admits(zone: number): boolean {
    const { maxActive } = this.plan;
    return maxActive === 0 || this.active.size < maxActive || this.active.has(zone);
  }

  /** For a command that would make the zone active if it is empty, even for a moment. */
  checkActive(zone: number): void {
    if (this.state.condition[zone] !== Condition.Empty || this.admits(zone)) return;
    throw new Refusal(
      Sense.NoZoneResources,
      `at most ${plural(this.plan.maxActive, 'zone')} can be active, which means open or closed; fill, finish or reset one of them (${listOf(this.activeZones)})`,
    );
  }

  /** Refuses unless that many more zones can be open. */
  checkOpen(more: number): void {
    const { maxOpen } = this.plan;
    const { open, condition } = this.state;
    const explicit = open.filter((zone) => condition[zone] === Condition.ExplicitlyOpen);
    if (maxOpen === 0 || explicit.length + more <= maxOpen) return;
    const holders =
      explicit.length > 0
        ? `, and the drive may not close those opened explicitly (${listOf(explicit.sort((a, b) => a - b))})`
        : '';
    throw new Refusal(Sense.NoZoneResources, `at most ${maxOpen} zones can be open${holders}`);
  }
}
