import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { BandRole, Disk } from '../../core/disk/disk.ts';
import { EmulatedDisk } from '../../core/disk/emulator/emulated-disk.ts';
import { HexDump } from '../bcache/hex.ts';
import type { KeyLens } from '../bcache/keys.ts';
import type { Action, Fact, Inspection } from './inspection.ts';

const ROLES: Record<BandRole, string> = {
  system: 'The drive’s own records, on tracks that do not overlap.',
  cache: 'A part of the persistent cache. Writes wait here until their own band is rewritten.',
  data: 'Its tracks overlap, so it can be written safely only in order.',
};

/** Console commands for a band. A write is half a track, so that it can be seen. */
function actionsOf(disk: Disk, band: number): Action[] {
  const { geometry } = disk.platter;
  const range = disk.hostRangesOf(band).at(0);
  if (!range) return [];
  const [start, end] = range;
  const block = disk instanceof EmulatedDisk ? disk.blockSectors : 8;
  const half = Math.max(block, Math.floor(geometry.trackSectors(band) / 2 / block) * block);
  const write = (label: string, sector: number): Action => ({
    label,
    command: `write ${sector} ${Math.max(1, Math.min(half, end - sector))}`,
  });
  const { writePointer } = disk.usageOf(band);
  const common = [
    write('Write at its start', start),
    { label: 'Read it', command: `read ${start} ${Math.min(writePointer || Infinity, end - start)}` },
  ];
  if (!disk.control) return common;
  const zone = start / disk.control.bandSectors;
  const verbs = disk instanceof EmulatedDisk ? ['Finish', 'Reset'] : ['Open', 'Close', 'Finish', 'Reset'];
  const append = start + writePointer < end ? [write('Append', start + writePointer)] : [];
  return [
    ...append,
    ...common,
    ...verbs.map((label) => ({ label, command: `zone ${label.toLowerCase()} ${zone}` })),
  ];
}

export function inspectBand(disk: Disk, lens: KeyLens | null, band: number, hasHeader: boolean): Inspection {
  const { geometry } = disk.platter;
  const role = disk.roleOf(band);
  const isShingled = disk.platter.overlapOf(band) > 0;
  const { writePointer, ...uses } = disk.usageOf(band);
  const held = Object.entries(uses).filter(([, sectors]) => sectors > 0);
  const facts: Fact[] = [
    {
      label: 'Size',
      text: `${formatSectors(geometry.bandSectors(band))} on ${plural(geometry.tracksPerBand, 'track')}`,
    },
    {
      label: 'Holds',
      text: held.map(([use, sectors]) => `${formatSectors(sectors)} ${use}`).join(', ') || 'nothing',
    },
    ...(isShingled
      ? [
          {
            label: 'Write pointer',
            text: `sector ${formatCount(writePointer)} of ${formatCount(geometry.bandSectors(band))}`,
          },
        ]
      : []),
  ];
  const keys = lens?.keysOfBand(band) ?? [];
  const general =
    role === 'data' && !isShingled
      ? 'Its tracks do not overlap, so any sector can be rewritten.'
      : ROLES[role];
  return {
    title: `Band ${band}`,
    summary: disk.statusOf(band)?.text ?? general,
    facts,
    rows:
      lens && keys.length > 0
        ? [
            { heading: `${plural(keys.length, 'key')} in bcache for this band` },
            ...keys.map((key) => lens.rowOf(key)),
          ]
        : [],
    lit: { buckets: lens?.litBy(keys).buckets ?? [], bands: [band] },
    actions: hasHeader ? [] : actionsOf(disk, band),
    hex:
      hasHeader && geometry.bandOf(Math.max(0, disk.homeOf(8))) === band
        ? new HexDump(disk).superblock('Backing').rows
        : [],
  };
}
