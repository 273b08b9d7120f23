// The charts of bcache's writeback.

import { formatBytes } from '../../core/base/units.ts';
import { CONTROLLER_CHART, positive, type ChartSpec } from '../panels/charts/charts.ts';

export const DIRTY_DATA: ChartSpec = {
  title: 'Dirty data',
  help: 'Data that is only on the SSD, and has yet to be written back to the disk. The target is how much of it bcache aims to keep.',
  isLevel: true,
  scale: 'bytes',
  least: 1024,
  format: formatBytes,
  lines: [
    { label: 'dirty', colour: 'dirty', value: (now) => now.dirtyBytes },
    { label: 'target', colour: 'dead', value: (now) => now.dirtyTargetBytes },
  ],
};

export const WRITEBACK_RATE: ChartSpec = {
  title: 'Writeback rate',
  help: 'How fast bcache lets dirty data be copied to the disk. The proportional part grows with the excess of dirty data, the integral part with how long that has lasted, and the fragmentation part with how thinly it is spread over buckets. There is a gap while the disk is idle, because there is no limit then.',
  ...CONTROLLER_CHART,
  lines: [
    { label: 'rate', colour: 'ink', value: (now) => now.writebackRate || NaN },
    { label: 'proportional', colour: 'link', dash: '6 3', value: (now) => positive(now.proportionalTerm) },
    { label: 'integral', colour: 'dead', value: (now) => positive(now.integralTerm) },
    { label: 'fragmentation', colour: 'dirty', dash: '2 2', value: (now) => positive(now.fragmentationTerm) },
  ],
};
