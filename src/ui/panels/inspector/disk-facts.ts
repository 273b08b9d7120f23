// The facts about the disks that a system can put in the inspector's summary.

import { formatBytes, formatCount } from '../../../core/base/units.ts';
import type { Figures } from '../../../core/report/report.ts';
import type { Frame } from '../../../worker/frame.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { driveReadings } from '../bands/readings.ts';

/** The queue and the write cache of the disk that is on show, as they are now. */
export function driveFacts({ disk, scenario }: Frame): Fact[] {
  return disk
    ? driveReadings(disk.load, scenario.disk).map(({ label, text, help }) => ({ label, text, help }))
    : [];
}

export function diskWriteFacts({ disk }: Figures): Fact[] {
  return [
    {
      label: 'Disk writes',
      text: `${formatBytes(disk.hostBytesWritten)} sent, ${formatBytes(disk.mediaBytesWritten)} written`,
      help: 'How much was sent to the disk, and how much it wrote to its platter. A shingled disk writes more than it is sent when it has to copy old data.',
    },
    ...(disk.platterBytesPerByteWritten === null
      ? []
      : [
          {
            label: 'Platter',
            text: `${disk.platterBytesPerByteWritten.toFixed(2)}× the workload’s writes`,
            help: 'How many bytes were written to the platter for each byte that the workload wrote.',
          },
        ]),
  ];
}

export function diskFacts(figures: Figures): Fact[] {
  const { idleCleanings, forcedCleanings } = figures.disk;
  return [
    ...diskWriteFacts(figures),
    {
      label: 'Cleanings',
      text: `${formatCount(idleCleanings)} while idle, ${formatCount(forcedCleanings)} forced`,
      help: 'To clean a band is to rewrite or empty it, so that there is room for new writes. A forced cleaning could not wait for idle time, so requests waited for it.',
    },
  ];
}
