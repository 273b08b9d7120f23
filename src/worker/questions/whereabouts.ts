// Where one sector's data is, and how a change in that is put in words. The system's locator knows the places.

import { formatCount } from '../../core/base/units.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SectorLocator } from '../system/questions.ts';
import type { Happening } from './question.ts';

interface Whereabouts {
  /** The number of the write that it holds; 0 or less for none of this run's. */
  write: number;
  place: unknown;
}

export interface SectorChange {
  happening: Happening;
  isOverwritten: boolean;
  hasSettled: boolean;
}

export class SectorTracker {
  private seen: Whereabouts;

  constructor(
    private readonly simulation: Simulation,
    private readonly locator: SectorLocator<Stack, unknown>,
    private readonly address: { volume: number; sector: number },
  ) {
    this.seen = this.find();
  }

  private find(): Whereabouts {
    const { simulation, locator } = this;
    const { volume, sector } = this.address;
    if (volume >= simulation.stack.volumes.length) return { write: 0, place: locator.nowhere };
    const write = simulation.expectedOf(volume).store.read(sector, 1)[0].content;
    return { write, place: locator.find(simulation.stack, volume, sector, write) };
  }

  get write(): number {
    return this.seen.write;
  }

  /** Where it was last seen, to follow "It is". */
  get placeText(): string {
    return this.locator.describe(this.seen.place).join(', and ') || 'on no device';
  }

  /** Looks again. Null if nothing has changed. */
  look(): SectorChange | null {
    const { locator, seen: before } = this;
    const now = (this.seen = this.find());
    const isOverwritten = now.write !== before.write;
    const cause = !isOverwritten
      ? locator.causeOf(before.place, now.place)
      : now.write > 0
        ? `Write ${formatCount(now.write)} gave it new data`
        : 'It was discarded';
    if (!cause) return null;
    return {
      happening: {
        text: `${cause}. It is ${this.placeText}.`,
        about: locator.linkOf(before.place, now.place, this.address.volume),
      },
      isOverwritten,
      hasSettled: locator.hasSettled?.(before.place, now.place) ?? false,
    };
  }
}
