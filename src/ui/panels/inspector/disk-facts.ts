// The facts about the disks that a system can put in the inspector's summary.

import { formatBytes, formatCount } from '../../../core/base/units.ts';
import type { Figures } from '../../../core/report/report.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';

export function diskWriteFacts({ disk }: Figures): Fact[] {
  return [
    {
      label: 'Disk writes',
      text: `${formatBytes(disk.hostBytesWritten)} in, ${formatBytes(disk.mediaBytesWritten)} out`,
    },
    ...(disk.platterBytesPerByteWritten === null
      ? []
      : [{ label: 'Platter', text: `${disk.platterBytesPerByteWritten.toFixed(2)}× the workload’s writes` }]),
  ];
}

export function diskFacts(figures: Figures): Fact[] {
  const { idleCleanings, forcedCleanings } = figures.disk;
  return [
    ...diskWriteFacts(figures),
    {
      label: 'Cleanings',
      text: `${formatCount(idleCleanings)} idle, ${formatCount(forcedCleanings)} forced`,
    },
  ];
}
