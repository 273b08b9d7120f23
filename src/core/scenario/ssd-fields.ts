import { KIB, MIB, SECOND, TIB } from '../base/units.ts';
import { duration, size, type Fields } from '../system/field.ts';
import type { Setup } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { traitsOf } from './choose-system.ts';

const ofSsds = {
  advanced: true,
  live: true,
  applies: ({ scenario }: Setup<Scenario>): boolean => traitsOf(scenario).hasSsd,
};

export const SSD_FIELDS: Fields<Scenario['ssd'], Setup<Scenario>> = {
  read_latency: {
    ...duration(1, SECOND),
    ...ofSsds,
    default: 100,
    help: 'The fixed time that the SSD takes for every read, besides the time to transfer the data.',
  },
  write_latency: {
    ...duration(1, SECOND),
    ...ofSsds,
    default: 60,
    help: 'The fixed time that the SSD takes for every write, besides the time to transfer the data.',
  },
  bandwidth: {
    ...size(64 * KIB, TIB),
    ...ofSsds,
    unit: 'bytes/s',
    default: 500 * MIB,
    help: 'How many bytes the SSD can transfer in a second. All reads and writes share this.',
  },
};
