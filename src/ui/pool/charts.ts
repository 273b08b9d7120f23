// The chart of the rebalancer's work.

import { formatBytes } from '../../core/base/units.ts';
import type { ChartSpec } from '../panels/charts/charts.ts';

export const TO_BE_MOVED: ChartSpec = {
  title: 'To be moved',
  help: 'Replicas outside the background target, or on a member that has failed or is leaving.',
  isLevel: true,
  scale: 'bytes',
  least: 1024,
  format: formatBytes,
  lines: [{ label: 'to be moved', colour: 'dirty', value: (now) => now.dirtyBytes }],
};
