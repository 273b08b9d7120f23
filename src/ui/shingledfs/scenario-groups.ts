// What the scenario picker says of ShingledFS's presets.

import type { ScenarioGroup } from '../system/system.ts';

export const scenarioGroups: ScenarioGroup[] = [
  {
    title: 'A file system for shingled disks',
    introduction: 'ShingledFS keeps open files in memory, and appends each changed file to a band, whole.',
    scenarios: {
      shingledfs: {
        shows: 'Files are read, deleted and created, on a disk with limited room.',
        lookFor: 'Deleted files leave grey gaps, and the cleaner moves the other files to free whole bands.',
      },
      'shingledfs-write-once': {
        shows: 'Each file is written once and never changed, which is the best case.',
        lookFor: 'The bands fill in order, nothing is cleaned, and write amplification stays at 1.',
      },
      'shingledfs-updates': {
        shows: 'Each write changes 4 KiB of a 16 MiB file, which is the worst case.',
        lookFor: 'Every small change stores the whole file again, so write amplification keeps climbing.',
      },
    },
  },
];
