// A power cut, and afterwards the check of which writes survived it.

import { Content, sameStamps, type Payload } from '../media/payload.ts';
import type { Volume } from '../media/volume.ts';
import type { Expected } from './expected.ts';

const MOST_LOSSES_LISTED = 50;

export interface Loss {
  volume: number;
  write: number;
  sector: number;
  sectors: number;
}

/** Only writes that no later one has covered whole are counted. */
export interface Survival {
  /** A FUA write counts as flushed. */
  flushed: number;
  /** Any at all is a fault. */
  flushedLost: number;
  unflushed: number;
  unflushedLost: number;
  losses: Loss[];
  /** Those that did not come back, and so could not be looked at. */
  absentVolumes: string[];
}

export interface Outage {
  /** From 1. */
  number: number;
  /** Writes that the devices had taken but not flushed, and lost. */
  lostDeviceWrites: number;
  /** Writes up to this one were before the outage before. */
  earlierWrites: number;
  writes: number;
  /** Null until recovery has ended. */
  survival: Survival | null;
}

export interface RecoveredVolume {
  name: string;
  /** Null if it did not come back. */
  volume: Volume | null;
  expected: Expected;
  /** Under caveat scriptor, destroyed sectors are the host's own doing and not the cut's. */
  mayHoldDamage: boolean;
}

/** Null stands for a volume that the user had removed. */
export function checkSurvivors(outage: Outage, volumes: (RecoveredVolume | null)[]): Survival {
  const [flushed, flushedLost, unflushed, unflushedLost] = Array.from({ length: 4 }, () => new Set<number>());
  const losses: Loss[] = [];
  volumes.forEach((each, index) => {
    const volume = each?.volume;
    if (!volume) return;
    each.expected.store.visit(0, Infinity, (sector, run) => {
      const { content: write, sectors } = run;
      const isFlushed = each.expected.isDurable(sector, write);
      if (write <= 0 || (!isFlushed && write <= outage.earlierWrites)) return;
      const data: Payload = [];
      volume.peek(sector, sectors, data);
      if (each.mayHoldDamage && data.some(({ content }) => content === Content.Destroyed)) return;
      (isFlushed ? flushed : unflushed).add(write);
      if (isFlushed ? each.expected.matches(sector, sectors, data) : sameStamps(data, [run])) return;
      (isFlushed ? flushedLost : unflushedLost).add(write);
      if (losses.length < MOST_LOSSES_LISTED) losses.push({ volume: index, write, sector, sectors });
    });
  });
  return {
    flushed: flushed.size,
    flushedLost: flushedLost.size,
    unflushed: unflushed.size,
    unflushedLost: unflushedLost.size,
    losses: losses.sort((a, b) => a.write - b.write),
    absentVolumes: volumes.flatMap((each) => (each?.volume === null ? each.name : [])),
  };
}
