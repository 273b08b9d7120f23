// What the scenario picker says of the plain disks' presets.

import type { ScenarioGroup } from '../system/system.ts';

export const scenarioGroups: ScenarioGroup[] = [
  {
    title: 'Shingled disks that hide their overlapping tracks',
    introduction:
      'On a shingled (SMR) disk, writing a track damages the next ones in its group, which is called a band. A drive-managed disk takes any write all the same. Here are four ways to do that.',
    scenarios: {
      'smr-in-place': {
        shows: 'To change a little data, the disk reads the rest of its band and writes it all again.',
        lookFor: 'Write amplification climbs to about 30, and most writes take a tenth of a second or more.',
      },
      'smr-drive-managed': {
        shows: 'Bursts of random writes wait in a reserved area, and are merged into their bands later.',
        lookFor: 'Writes are quick until no more can wait there. In the pauses, the disk catches up.',
      },
      'smr-set-associative': {
        shows: 'Each set of bands has one cache band, where its writes wait.',
        lookFor: 'When a cache band fills, its whole set is rewritten, and a write waits for seconds.',
      },
      'smr-log': {
        shows: 'Nothing is overwritten. New data goes to the next free place, and a cleaner frees old bands.',
        lookFor: 'Once free bands run short, the cleaner’s copying lifts write amplification to nearly 5.',
      },
    },
  },
  {
    title: 'Shingled disks that show their bands',
    introduction:
      'These disks leave it to the computer to write each band in order. A band that is shown in this way is called a zone.',
    scenarios: {
      'smr-host-managed': {
        shows: 'Three writers fill zones from start to end, as this disk demands.',
        lookFor:
          'Each write pointer moves steadily on. Nothing is copied, so write amplification stays at 1.',
      },
      'smr-host-aware': {
        shows: 'This disk prefers writes in order, but takes any. Here it gets bursts of random ones.',
        lookFor: 'The writes wait in a persistent cache, and most of the cleaning happens in the pauses.',
      },
      'smr-emulator': {
        shows: 'A simple model with no queue or cache. A band takes writes only where the last one ended.',
        lookFor: 'The bands fill one after another, and nothing ever has to be cleaned.',
      },
      'smr-caveat-scriptor': {
        shows: 'The disk is filled in order, and then written at random with nothing to protect it.',
        lookFor: 'Near the end of the run, red marks show the data that those writes destroy.',
      },
    },
  },
  {
    title: 'Real drives at their true size',
    introduction:
      'These models follow drives that were sold. Their caches are large, so raise the speed or move along the timeline.',
    scenarios: {
      'seagate-archive-5tb': {
        shows: 'Small random writes, one at a time. The drive can keep track of about 23,000 waiting writes.',
        lookFor: 'Latency is steady until nearly the end, and then jumps. This is called the cliff.',
      },
      'seagate-archive-8tb': {
        shows: 'Small random writes, on a later drive that can keep track of far more of them.',
        lookFor:
          'The drive’s map of waiting writes fills long before their space does, and cleaning begins near the end.',
      },
      'seagate-barracuda-8tb': {
        shows: 'Large random writes, on a shingled drive for desktop computers.',
        lookFor: 'This time the space for waiting writes runs out before the map, and throughput then drops.',
      },
      'seagate-archive-8tb-host-aware': {
        shows: '35 GiB of large random writes go to a drive with a persistent cache of 28 GiB.',
        lookFor: 'Throughput drops when that cache is full, and writes then wait for seconds.',
      },
      'ultrastar-hc620-15tb': {
        shows: 'Large random reads, 16 at a time, on a shingled drive for data centres.',
        lookFor:
          'Shingles do not hinder reading: nothing is cleaned. The drive reorders its queue to save time.',
      },
      'exos-x24': {
        shows: 'Small random reads, 16 at a time, on a 24 TB drive whose tracks do not overlap.',
        lookFor: 'The head spends its time moving and waiting, so it reads less than 1 MiB in a second.',
      },
    },
  },
];
