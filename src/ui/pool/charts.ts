// The charts of the pool's background work, and of the controllers that pace it.

import { formatBytes } from '../../core/base/units.ts';
import { FORMATS } from '../../core/pool/format/versions.ts';
import type { Levels } from '../../core/system/figures.ts';
import type { Scenario } from '../../core/systems.ts';
import { CONTROLLER_CHART, positive, type ChartSpec } from '../panels/charts/charts.ts';

const applies = ({ pool }: Scenario): boolean => FORMATS[pool.format - 1].isPaced;

export const TO_BE_MOVED: ChartSpec = {
  title: 'To be moved',
  help: 'Data that the rebalancer has yet to move: it is not on the devices that should keep it, or it is on one that has failed or is leaving. The target is how much new data it aims to leave waiting while the host is busy.',
  isLevel: true,
  scale: 'bytes',
  least: 1024,
  format: formatBytes,
  lines: [
    { label: 'to be moved', colour: 'dirty', value: (now) => now.dirtyBytes },
    { label: 'target', colour: 'dead', isOptional: true, value: (now) => positive(now.dirtyTargetBytes) },
  ],
};

function rateChart(title: string, help: string, [rate, proportional, integral]: (keyof Levels)[]): ChartSpec {
  return {
    title,
    help: `${help} The integral part grows with how long that has lasted. There is a gap while the rate is 0, and while the pool is idle, because there is no limit then.`,
    ...CONTROLLER_CHART,
    lines: [
      { label: 'rate', colour: 'ink', applies, value: (now) => positive(now[rate] ?? 0) },
      {
        label: 'proportional',
        colour: 'link',
        dash: '6 3',
        value: (now) => positive(now[proportional] ?? 0),
      },
      { label: 'integral', colour: 'dead', value: (now) => positive(now[integral] ?? 0) },
    ],
  };
}

export const REBALANCE_RATE = rateChart(
  'Rebalance rate',
  'How fast the rebalancer may move new data to the devices that keep it. The proportional part grows with the excess of data to be moved.',
  ['writebackRate', 'proportionalTerm', 'integralTerm'],
);

export const COPYGC_RATE = rateChart(
  'Copygc rate',
  'How fast copygc may win back dead space, on all members together. The proportional part grows with the shortage of free buckets.',
  ['cleaningRate', 'cleaningProportionalTerm', 'cleaningIntegralTerm'],
);
