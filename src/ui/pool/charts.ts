// The chart of the rebalancer's work.

import { formatBytes } from '../../core/base/units.ts';
import type { ChartSpec } from '../panels/charts/charts.ts';

export const TO_BE_MOVED: ChartSpec = {
  title: 'To be moved',
  help: 'Data that the rebalancer has yet to move: it is not on the devices that should keep it, or it is on one that has failed or is leaving.',
  isLevel: true,
  scale: 'bytes',
  least: 1024,
  format: formatBytes,
  lines: [{ label: 'to be moved', colour: 'dirty', value: (now) => now.dirtyBytes }],
};
