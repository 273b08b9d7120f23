// Where a trace's devices go. No two ever share an address, unless the user folds them.

import { InputError, quote } from '../base/errors.ts';
import { compareNaturally } from '../base/text.ts';
import { MAX_VOLUMES } from './limits.ts';
import type { TraceDevice, TraceSummary } from './packed-trace.ts';
import { endZoneOf } from './trace-zones.ts';
import type { Demand } from './workload.ts';
import { ZoneLayout, type DiskZones } from './zone-layout.ts';

export const FITS = ['none', 'fold', 'compact'] as const;
export type Fit = (typeof FITS)[number];

export interface TraceMapping extends Demand {
  /** For each of the trace's devices; null if it is not played. A zoned one on a zoned disk has a layout. */
  homes: ({ volume: number; startBytes: number; layout?: ZoneLayout } | null)[];
  /** There are more devices than volumes, so they lie side by side on one. */
  sharesVolume: boolean;
  compacts: boolean;
  folds: boolean;
  requests: number;
}

/** How `pickDevices` is told of a device whose name it could not take. */
export function spellDevice({ name }: TraceDevice, index: number): string {
  return /^(all|#.*)$|,|^\s|\s$/i.test(name) ? `#${index + 1}` : name;
}

/** Reads "all", or a list of names and of places such as #2. Volumes are given out in that order, and for all in the order of the names. */
export function pickDevices({ deviceList }: TraceSummary, text: string): number[] {
  if (text.trim().toLowerCase() === 'all')
    return [...deviceList.keys()].sort((a, b) => compareNaturally(deviceList[a].name, deviceList[b].name));
  const numbers = new Map(
    deviceList.flatMap((device, i) => [[device.name, i] as const, [`#${i + 1}`, i] as const]),
  );
  const picked = text.split(',').map((name) => {
    const index = numbers.get(name.trim().normalize());
    if (index !== undefined) return index;
    const known = deviceList.slice(0, 20).map(spellDevice).join(', ') + (deviceList.length > 20 ? ', …' : '');
    throw new InputError(`the trace has no device ${quote(name.trim())}; it has ${known}`);
  });
  return [...new Set(picked)];
}

/** A reset reaches to the end of its zone. */
function endOf({ highestEndOffset, zones }: TraceDevice): number {
  return Math.max(highestEndOffset, zones ? endZoneOf(zones) * zones.zoneBytes : 0);
}

export function mapTrace(
  summary: TraceSummary,
  devices: string,
  fit: Fit,
  disk: DiskZones | null = null,
): TraceMapping {
  const picked = pickDevices(summary, devices);
  const sharesVolume = picked.length > MAX_VOLUMES;
  const mapping: TraceMapping = {
    homes: summary.deviceList.map(() => null),
    sharesVolume,
    compacts: fit === 'compact' || sharesVolume,
    folds: fit === 'fold',
    requests: 0,
    hasZones: false,
    volumes: sharesVolume ? 1 : picked.length,
    endBytes: 0,
    largestRequestBytes: 0,
  };
  picked.forEach((index, place) => {
    const device = summary.deviceList[index];
    const startBytes = sharesVolume ? mapping.endBytes : 0;
    const layout =
      disk && device.zones ? new ZoneLayout(device.zones, device, disk, fit !== 'none') : undefined;
    if (layout && sharesVolume)
      throw new InputError(`a zoned device needs a disk of its own, so pick at most ${MAX_VOLUMES} devices`);
    mapping.homes[index] = { volume: sharesVolume ? 0 : place, startBytes, ...(layout && { layout }) };
    const bytes = mapping.compacts ? device.touchedBytes : endOf(device);
    mapping.endBytes = Math.max(mapping.endBytes, startBytes + (layout?.endBytes ?? bytes));
    mapping.hasZones ||= layout !== undefined;
    mapping.largestRequestBytes = Math.max(mapping.largestRequestBytes, device.largestRequestBytes);
    mapping.requests += device.requests;
  });
  if (mapping.folds)
    mapping.endBytes = mapping.homes.reduce((end, home) => Math.max(end, home?.layout?.endBytes ?? 0), 0);
  return mapping;
}

/** One sentence, unless a single device plays as it is. */
export function describeMapping({ homes, sharesVolume, folds }: TraceMapping): string | null {
  const played = homes.filter(Boolean).length;
  if (homes.length === 1) return null;
  const which =
    played === homes.length ? `The ${played} devices` : `${played} of the ${homes.length} devices`;
  if (played === 1) return `${which} is played.`;
  if (!sharesVolume) return `${which} each get a volume.`;
  return `${which} are more than the ${MAX_VOLUMES} volumes, so they are compacted and laid side by side on one${folds ? ', and then folded over each other' : ''}.`;
}
