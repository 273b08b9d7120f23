// What a placement in the pool cost: how often the data was copied before the host wrote it again.

import { plural } from '../../core/base/units.ts';
import { positionOf } from '../../core/pool/format/keys.ts';
import { poolStackOf } from '../../core/pool/stack.ts';
import { copiesFigures, copiesSentence } from '../questions/decisions/drive-costs.ts';
import type { CostMeter, CostMeters, Measuring } from '../questions/decisions/meter.ts';
import { describeCopies } from './inspect.ts';

const BLOCK_SECTORS = 8;

function placeCost({ head, decided: { ranges }, tell }: Measuring): CostMeter {
  const { simulation } = head;
  const volumeSectors = poolStackOf(simulation).pool.environment.volumeBlocks * BLOCK_SECTORS;
  const volume = Math.floor(ranges[0].sector / volumeSectors);
  // A write need not start at a block's first sector, but it reaches its last, or else it is very short.
  const sector = (ranges[0].sector % volumeSectors) + BLOCK_SECTORS - 1;
  /** When it was first seen, after the move that placed it. */
  let firstRequest = 0;
  let seen: { write: number; homes: { member: number; sector: number }[] } | null = null;
  let [copies, moves, lifetime] = [0, 0, null as number | null];
  return {
    look() {
      const { pool } = poolStackOf(simulation);
      if (pool.state.status !== 'running') return;
      const position = positionOf(volume, sector);
      const key = pool.trees.extents.at(position);
      const write = simulation.expectedOf(volume).store.read(sector, 1)[0].content;
      const homes = (key?.pointers ?? [])
        .filter(({ isCached }) => !isCached)
        .map((pointer) => ({ member: pointer.member, sector: pointer.sector }));
      const before = seen;
      seen = { write, homes };
      const tellPlace = (what: string): void => tell({ text: `${what} ${describeCopies(pool, key)}.` });
      if (!before) return ((firstRequest = head.played), tellPlace('It is'));
      if (write !== before.write) {
        lifetime = head.played - firstRequest;
        return tell({ text: 'The host wrote it again or discarded it, so these copies died.' });
      }
      const fresh = homes.filter(
        (home) => !before.homes.some((old) => old.member === home.member && old.sector === home.sector),
      );
      const copied = fresh.filter(({ member }) => before.homes.some((old) => old.member === member)).length;
      [copies, moves] = [copies + copied, moves + fresh.length - copied];
      if (fresh.length > 0)
        tellPlace(copied > 0 ? 'Copygc copied it. It is now' : 'It went to another member, and is now');
    },
    isDone: () => lifetime !== null,
    figures: () => copiesFigures(copies, lifetime),
    summary: (span) => [
      copiesSentence('copygc', copies, lifetime, span),
      ...(moves > 0
        ? [
            `Besides, ${plural(moves, 'copy', 'copies')} of it went to another member, as it would in any stream.`,
          ]
        : []),
    ],
    leavesOut:
      'the rest of the extent, since only its first block is followed, and its effect on the other data in its buckets',
  };
}

export const POOL_METERS: CostMeters = { place: placeCost };
