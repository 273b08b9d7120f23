// How full each thing is that makes a disk stall or refuse when it runs out.

import { formatCount, formatSectors, SECTOR_BYTES } from '../../../core/base/units.ts';
import type { Gauge } from '../../../core/disk/disk.ts';
import type { DiskSettings } from '../../../core/disk/settings.ts';
import type { DriveLoad } from '../../../worker/views/disk.ts';
import type { Colour } from '../../shared/palette.ts';

export interface Reading {
  label: string;
  text: string;
  share: number;
  colour: Colour;
  help?: string;
  /** Of two limits on one thing, this is the nearer. */
  isNearer?: boolean;
}

const [MAP, LOG] = ['waiting writes', 'log in use'];

/** By the names of the gauges. */
const LOOKS: Partial<Record<string, Pick<Reading, 'label' | 'colour' | 'help'>>> = {
  [MAP]: {
    label: 'Map entries',
    colour: 'dirty',
    help: 'Each write in the persistent cache needs an entry in the drive’s map. When those run out, writes wait for cleaning.',
  },
  [LOG]: {
    label: 'Log space',
    colour: 'dirty',
    help: 'The persistent cache is written as a log. When it is full, writes wait for cleaning.',
  },
  'fullest set': {
    label: 'Fullest set',
    colour: 'dirty',
    help: 'Each set of bands shares one cache band. When that is full, the set’s data bands must be rewritten.',
  },
  'free bands': {
    label: 'Free bands',
    colour: 'free',
    help: 'Bands that are ready to be written. When they run short, the cleaner empties others.',
  },
  files: { label: 'Files', colour: 'clean' },
  'open zones': {
    label: 'Open zones',
    colour: 'ink',
    help: 'Zones that are being written. At the limit, the drive closes one to open another.',
  },
  'active zones': {
    label: 'Active zones',
    colour: 'ink',
    help: 'Zones that are open, or closed and partly written. At the limit, the drive refuses to begin another.',
  },
};

function amountOf({ used, limit, unit }: Omit<Gauge, 'name'>): Pick<Reading, 'text' | 'share'> {
  const format = unit === 'sectors' ? formatSectors : formatCount;
  return { text: `${format(used)} of ${format(limit)}`, share: limit > 0 ? used / limit : 0 };
}

/** Whether the persistent cache is nearer the end of its map or of its log. Null if nothing waits there. */
function nearerLimitOf(gauges: Gauge[]): string | null {
  const [map, log] = [MAP, LOG].map((name) => gauges.find((gauge) => gauge.name === name));
  if (!map?.used || !log) return null;
  return amountOf(map).share >= amountOf(log).share ? MAP : LOG;
}

export function limitSentence(gauges: Gauge[]): string {
  const nearer = nearerLimitOf(gauges);
  return nearer
    ? `. Its ${nearer === MAP ? 'map is fuller than its log' : 'log is fuller than its map'}`
    : '';
}

export function gaugeReadings(gauges: Gauge[]): Reading[] {
  const nearer = nearerLimitOf(gauges);
  return gauges.map((gauge) => ({
    label: gauge.name,
    colour: 'ink',
    ...LOOKS[gauge.name],
    ...amountOf(gauge),
    isNearer: gauge.name === nearer,
  }));
}

/** A drive without a queue or a write cache has no reading for it. */
export function driveReadings(load: DriveLoad, disk: DiskSettings): Reading[] {
  const inHost = Math.max(0, load.commands - disk.queue_depth);
  const queued = amountOf({ used: load.commands - inHost, limit: disk.queue_depth, unit: 'count' });
  const queue: Reading = {
    label: 'Queue',
    colour: 'ink',
    help: 'Commands that wait for the head. The drive chooses which of them goes next, and any more wait in the host.',
    share: queued.share,
    text: queued.text + (inHost > 0 ? `, +${formatCount(inHost)} in host` : ''),
  };
  const bytes = amountOf({
    used: load.cachedSectors,
    limit: disk.write_cache_size / SECTOR_BYTES,
    unit: 'sectors',
  });
  const pieces = amountOf({ used: load.cachedPieces, limit: disk.write_cache_segments, unit: 'count' });
  const cache: Reading = {
    label: 'Write cache',
    colour: 'dirty',
    help: `Writes that are only in the drive’s memory, which a power cut loses: ${bytes.text}, in ${pieces.text} separate segments.`,
    ...(pieces.share > bytes.share ? { ...pieces, text: `${pieces.text} segments` } : bytes),
  };
  return [...(disk.queue_depth > 1 ? [queue] : []), ...(disk.write_cache_size > 0 ? [cache] : [])];
}
