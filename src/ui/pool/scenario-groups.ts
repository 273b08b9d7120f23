// What the scenario picker says of the pool's presets.

import type { ScenarioGroup } from '../system/system.ts';

export const scenarioGroups: ScenarioGroup[] = [
  {
    title: 'Several devices as one store',
    introduction:
      'A pool joins an SSD and disks. It never overwrites data in place, so it suits host-managed disks.',
    scenarios: {
      pool: {
        shows: 'Writes land on the SSD, and are moved to the disks in the background.',
        lookFor: 'Data flows down to the disks, and copies of what is read come back up to the SSD.',
      },
      'pool-replicas': {
        shows: 'The same work, but all data is kept on two different devices.',
        lookFor: 'The pool writes much more. Fail one device in the Devices tab, and no data is lost.',
      },
    },
  },
];
