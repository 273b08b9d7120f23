// No trace records the size of its zones. Unless the user gives it, this picks the one that the writes fit best.

import { formatBytes, MIB, plural, roundUpToPowerOfTwo } from '../../../base/units.ts';
import { usedZonesOf, type TraceZones } from '../../trace-zones.ts';
import type { Reading } from '../reading.ts';
import type { ZoneFindings } from './zone-history.ts';

/** That of today's SMR drives. */
const USUAL_ZONE_BYTES = 256 * MIB;
/** If zones were smaller, one of so many that get commands would hardly fail to show it. */
const TELLING_ZONES = 4;

export interface ZoneChoice extends ZoneFindings {
  /** The other sizes that fit as well. */
  rivals: number[];
}

/** `findings` has one for each size, largest first. */
export function chooseSize(findings: ZoneFindings[], highestEnd: number): ZoneChoice {
  const fewest = Math.min(...findings.map(({ misfits }) => misfits));
  const best = findings.filter(({ misfits }) => misfits === fewest);
  const most = Math.min(USUAL_ZONE_BYTES, roundUpToPowerOfTwo(highestEnd));
  const chosen = best.find(({ zones }) => zones.zoneBytes <= most) ?? best[best.length - 1];
  const isSettled = chosen === findings[0] && chosen.commandedZones >= TELLING_ZONES;
  const rivals = isSettled ? [] : best.filter((each) => each !== chosen);
  return { ...chosen, rivals: rivals.map(({ zones }) => zones.zoneBytes) };
}

function stateAtStart(zones: TraceZones): string {
  const filled = Object.values(zones.filledAtStart);
  const full = filled.filter((bytes) => bytes === zones.zoneBytes).length;
  const parts = [
    filled.length > full ? `${plural(filled.length - full, 'zone')} partly written` : '',
    full > 0 ? `${plural(full, 'zone')} full` : '',
  ].filter(Boolean);
  return parts.length > 0
    ? ` It begins with ${parts.join(' and ')}, and so does a zoned disk that plays it.`
    : '';
}

export function describeZones(device: string, { zones, rivals }: ZoneChoice, reading: Reading): void {
  const { zoneBytes, conventionalZones } = zones;
  const [name, size] = [device ? `Device ${device}` : 'The device', formatBytes(zoneBytes)];
  const used = plural([...usedZonesOf(zones)].length, 'sequential zone');
  const conventional =
    conventionalZones > 0 ? `, after ${plural(conventionalZones, 'conventional one')}` : '';
  reading.remark(`${name} is zoned. The trace uses ${used} of ${size}${conventional}.${stateAtStart(zones)}`);
  if (rivals.length === 0) return;
  const nearest = [
    ...rivals.filter((bytes) => bytes > zoneBytes).slice(-1),
    ...rivals.filter((bytes) => bytes < zoneBytes),
  ];
  reading.doubt(
    `The zones are assumed to be ${size} long, but the trace fits other sizes too; blkzone report gives the real one (--zone-size).`,
    ...nearest
      .slice(0, 2)
      .map((zoneSize) => ({ label: `take zones of ${formatBytes(zoneSize)}`, options: { zoneSize } })),
  );
}
