import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { BandRole } from '../../core/disk/disk.ts';
import type { Stack } from '../../core/simulation/stack.ts';
import { MOST_ROWS, type Fact, type Inspection } from './inspection.ts';
import type { KeyLens } from './keys.ts';

const ROLES: Record<BandRole, string> = {
  system: 'The drive’s own records, on tracks that do not overlap.',
  cache: 'A part of the persistent cache. Writes wait here until their own band is rewritten.',
  data: 'Its tracks overlap, so it can be written safely only in order.',
};

export function inspectBand(stack: Stack, lens: KeyLens | null, band: number): Inspection {
  const { disk } = stack;
  const { geometry, state } = disk.platter;
  const role = disk.roleOf(band);
  const isShingled = disk.platter.overlapOf(band) > 0;
  const usage = Object.entries(disk.usageOf(band)).filter(([, sectors]) => sectors > 0);
  const facts: Fact[] = [
    {
      label: 'Size',
      text: `${formatSectors(geometry.bandSectors(band))} on ${plural(geometry.tracksPerBand, 'track')}`,
    },
    {
      label: 'Holds',
      text: usage.map(([use, sectors]) => `${formatSectors(sectors)} ${use}`).join(', ') || 'nothing',
    },
    ...(isShingled
      ? [
          {
            label: 'Write pointer',
            text: `sector ${formatCount(state.writePointer[band])} of ${formatCount(geometry.bandSectors(band))}`,
          },
        ]
      : []),
  ];
  const keys = stack
    .positionsOfBand(band)
    .flatMap(([start, end]) => lens?.keysIn(start, end, (key) => lens.isLive(key)) ?? [])
    .slice(0, MOST_ROWS);
  return {
    title: `Band ${band}`,
    summary:
      role === 'data' && !isShingled
        ? 'Its tracks do not overlap, so any sector can be rewritten.'
        : ROLES[role],
    facts,
    rows:
      lens && keys.length > 0
        ? [
            { heading: `${plural(keys.length, 'key')} in bcache for this band` },
            ...keys.map((key) => lens.rowOf(key)),
          ]
        : [],
    lit: { buckets: lens?.litBy(keys).buckets ?? [], bands: [band] },
  };
}
