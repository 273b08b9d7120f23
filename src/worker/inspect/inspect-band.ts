// A band of a disk, whatever lies above the disk.

import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { BandRole, Disk } from '../../core/disk/disk.ts';
import { EmulatedDisk } from '../../core/disk/emulator/emulated-disk.ts';
import { ZoneType } from '../../core/disk/zones/zone-state.ts';
import { zonesOf } from '../../core/disk/zones/zoned-disk.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { Action, Fact, Inspection } from './inspection.ts';
import type { Selection } from './selection.ts';

const ROLES: Record<BandRole, string> = {
  system: 'The drive keeps its own records here, on tracks that do not overlap.',
  cache: 'This band is a part of the persistent cache. Writes wait here until their own band is rewritten.',
  data: 'Its tracks overlap, so it can be written safely only in order, from start to end.',
};

const USES_HELP =
  'Live data is still needed. Cached data waits here to be merged into its own band. Dead data has been replaced by a newer copy, and only takes up room.';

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
  const zones = zonesOf(disk);
  const isSequential = zones !== null && zones.typeOf(zone) !== ZoneType.Conventional;
  const room = isSequential ? zones.roomIn(zone) : end - start - writePointer;
  const append = isSequential
    ? { label: 'Append', command: `zone append ${zone} ${Math.min(half, room)}` }
    : write('Append', start + writePointer);
  return [
    ...(room > 0 ? [append] : []),
    ...common,
    ...verbs.map((label) => ({ label, command: `zone ${label.toLowerCase()} ${zone}` })),
  ];
}

/** Only for a zone that is longer than what can be written of it. */
function capacityFacts(disk: Disk, band: number): Fact[] {
  const zones = zonesOf(disk);
  if (!zones) return [];
  const capacity = zones.capacityOf(band - zones.firstBand);
  const tail = zones.plan.zoneSectors - capacity;
  const text = `${formatSectors(capacity)}; the last ${formatSectors(tail)} cannot be written`;
  return tail > 0 ? [{ label: 'Capacity', text }] : [];
}

/** What the layer above the disk holds of a band. */
export interface BandContents extends Pick<Inspection, 'rows' | 'hex'> {
  buckets: number[];
}

/** A header at the start of the disk shifts the volume's sectors, so no console commands are offered with one. */
export function inspectBand(
  disk: Disk,
  contents: BandContents | null,
  band: number,
  hasHeader: boolean,
): Inspection {
  const { geometry } = disk.platter;
  const role = disk.roleOf(band);
  const isShingled = disk.platter.overlapOf(band) > 0;
  const { writePointer, ...uses } = disk.usageOf(band);
  const held = Object.entries(uses).filter(([, sectors]) => sectors > 0);
  const facts: Fact[] = [
    {
      label: 'Size',
      text: `${formatSectors(geometry.bandSectors(band))} on ${plural(geometry.tracksOf(band), 'track')}`,
    },
    ...capacityFacts(disk, band),
    {
      label: 'Holds',
      text: held.map(([use, sectors]) => `${formatSectors(sectors)} ${use}`).join(', ') || 'nothing',
      help: USES_HELP,
    },
    ...(isShingled
      ? [
          {
            label: 'Write pointer',
            text: `sector ${formatCount(writePointer)} of ${formatCount(geometry.bandSectors(band))}`,
            help: 'How far the band has been written. A write that starts here destroys nothing, because no data lies after it.',
          },
        ]
      : []),
  ];
  const general =
    role === 'data' && !isShingled
      ? 'Its tracks do not overlap, so any sector can be rewritten.'
      : ROLES[role];
  return {
    title: `Band ${band}`,
    summary: disk.statusOf(band)?.text ?? general,
    facts,
    rows: contents?.rows ?? [],
    lit: { buckets: contents?.buckets ?? [], bands: [band] },
    actions: hasHeader ? [] : actionsOf(disk, band),
    hex: contents?.hex ?? [],
  };
}

/** The band that a sector of the disk belongs in, or −1 if it has none yet. */
export function homeBandOf(disk: Disk, sector: number): number {
  const home = disk.homeOf(sector);
  return home >= 0 ? disk.platter.geometry.bandOf(home) : -1;
}

/** The selected band of the shown disk, or that of the selected sector. The volume starts at `firstSector` of the disk. */
export function selectedBandOf(
  { disks }: Stack,
  selection: Selection,
  shownDisk: number,
  firstSector: number = 0,
): number | null {
  const disk = disks.at(shownDisk);
  if (!disk) return null;
  const band =
    selection.kind === 'band'
      ? selection.band
      : selection.kind === 'sector' && selection.volume === shownDisk
        ? homeBandOf(disk, firstSector + selection.sector)
        : -1;
  return band >= 0 && band < disk.platter.geometry.bands ? band : null;
}
