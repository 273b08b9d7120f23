// The band map's labels. Most come in several lengths, longest first, and the first that fits is drawn.

import { formatCount, formatSectors } from '../../../core/base/units.ts';
import type { BandGroup } from '../../../worker/views/bands.ts';
import type { ZoneTally } from '../../../worker/views/zone-cells.ts';

function tallyText(tally: ZoneTally): string {
  return Object.entries(tally)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([condition, zones]) => `${formatCount(zones)} ${condition}`)
    .join(', ');
}

/** For all the zones in view. */
export function tallyLabels(zones: ZoneTally[]): string[] {
  const sumBy = (nameOf: (condition: string) => string): string => {
    const sum: ZoneTally = {};
    for (const [condition, count] of zones.flatMap((tally) => Object.entries(tally)))
      sum[nameOf(condition)] = (sum[nameOf(condition)] ?? 0) + count;
    return tallyText(sum);
  };
  const inUse = (condition: string): string =>
    ['empty', 'conventional'].includes(condition) ? condition : 'in use';
  return [`Zones: ${sumBy(String)}`, sumBy(lastWordOf), sumBy(inUse)];
}

/** It shortens “implicitly open” and “explicitly open”. */
export function lastWordOf(condition: string): string {
  return condition.replace(/.* /, '');
}

export function statusText({ statuses, zones }: BandGroup, cell: number): string {
  return statuses.at(cell)?.text ?? (zones.length > 0 ? `Zones: ${tallyText(zones[cell])}.` : '');
}

export function groupLabels(
  { role, isConventional, cells: { first, end, perCell } }: BandGroup,
  codes: string | null,
): string[] {
  if (role !== 'data') return role === 'system' ? ['Records'] : ['Persistent cache', 'Cache'];
  const range = `${formatCount(first)} to ${formatCount(end - 1)}`;
  const grouping = perCell > 1 ? `, ${formatCount(perCell)} to a column` : '';
  if (isConventional)
    return [`Parts ${range} of the disk${grouping}, from rim to hub`, `Parts ${range}`, 'Parts'];
  return [
    `Data bands ${range}${grouping}${codes ? ` (${codes})` : ', from rim to hub'}`,
    `Data bands ${range}${grouping}`,
    `Bands ${range}${grouping}`,
    `Bands ${range}`,
    'Bands',
  ];
}

/** `top` is what a full column stands for when the strip is magnified. */
export function stripLabels(
  name: string,
  total: number,
  top: number | null,
  columnSectors: number,
): string[] {
  const amount = total > 0 ? formatSectors(total) : 'nothing yet';
  const [long, short] = [`${name}: ${amount}`, `${name.split(' ')[0]}: ${amount}`];
  if (top === null) return [long, short];
  const times = formatCount(Number((columnSectors / top).toPrecision(2)));
  return [
    `${long}. Magnified about ${times} times: a full column is only ${formatSectors(top)}`,
    `${long}. Magnified: a full column is ${formatSectors(top)}`,
    `${short}. Magnified: a full column is ${formatSectors(top)}`,
    `${short}, magnified ${times}×`,
    `${short}, magnified`,
    'Magnified',
  ];
}

export function firstThatFits(pen: CanvasRenderingContext2D, texts: string[], width: number): string {
  return texts.find((text) => pen.measureText(text).width <= width) ?? '';
}
