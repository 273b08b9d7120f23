// The facts about the disks that a system can put in the inspector's summary.

import { formatBytes, formatCount } from '../../../core/base/units.ts';
import type { Figures } from '../../../core/report/report.ts';
import type { Frame } from '../../../worker/frame.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { driveReadings } from '../bands/readings.ts';

/** The queue and the write cache of the disk that is on show, as they are now. */
export function driveFacts({ disk, scenario }: Frame): Fact[] {
  return disk ? driveReadings(disk.load, scenario.disk).map(({ label, text }) => ({ label, text })) : [];
}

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
