// Ready-made phases. Regions are shares of the volume, so they suit a volume of any size.

import { InputError, quote } from '../base/errors.ts';
import type { PhaseDraft } from './phase-fields.ts';

export interface WorkloadPreset {
  name: string;
  title: string;
  phases: PhaseDraft[];
}

const TABLES = { offset: '10%', span: '90%' };
const COMMIT_LOG = {
  pattern: 'sequential',
  sizes: '4k-16k',
  span: '10%',
  flush_every: '1',
  think_time: '5ms',
};

export const WORKLOAD_PRESETS: WorkloadPreset[] = [
  {
    name: 'database',
    title: 'Database',
    phases: [
      {
        settings: { name: 'load' },
        streams: [{ ...TABLES, pattern: 'sequential', sizes: '256k', bytes: '256M', final_flush: '1' }],
      },
      {
        settings: { name: 'transactions', idle_time: '2s' },
        streams: [
          {
            ...TABLES,
            pattern: 'zipf',
            sizes: '8k',
            read_percent: '100',
            requests: '40000',
            queue_depth: '4',
          },
          COMMIT_LOG,
          {
            ...TABLES,
            pattern: 'zipf',
            sizes: '8k',
            queue_depth: '8',
            burst_requests: '500',
            burst_pause: '5s',
            flush_every: '500',
          },
        ],
      },
    ],
  },
  {
    name: 'log-append',
    title: 'Log append',
    phases: [
      {
        settings: { name: 'append' },
        streams: [
          {
            pattern: 'sequential',
            sizes: '4k/50:16k/30:64k/20',
            span: '25%',
            copies: '4',
            copy_offset: '25%',
            requests: '10000',
            flush_every: '16',
            think_time: '4ms',
          },
          {
            pattern: 'sequential',
            sizes: '128k',
            span: '25%',
            read_percent: '100',
            start_delay: '5s',
            think_time: '50ms',
          },
        ],
      },
    ],
  },
  {
    name: 'backup',
    title: 'Backup',
    phases: [
      {
        settings: { name: 'full backup' },
        streams: [
          {
            pattern: 'sequential',
            sizes: '1M',
            offset: '5%',
            span: '80%',
            bytes: '100%',
            queue_depth: '2',
            final_flush: '1',
          },
          { sizes: '4k', span: '5%', think_time: '50ms', flush_every: '20' },
        ],
      },
      {
        settings: { name: 'verify', idle_time: '10s' },
        streams: [
          {
            pattern: 'sequential',
            sizes: '1M',
            offset: '5%',
            span: '80%',
            bytes: '100%',
            read_percent: '100',
          },
        ],
      },
      {
        settings: { name: 'increment', idle_time: '60s' },
        streams: [
          {
            pattern: 'sequential',
            sizes: '64k-1M',
            offset: '85%',
            span: '15%',
            bytes: '90%',
            final_flush: '1',
          },
          { sizes: '4k', span: '5%', read_percent: '70', think_time: '5ms' },
        ],
      },
    ],
  },
  {
    name: 'raid-rebuild',
    title: 'RAID rebuild',
    phases: [
      {
        settings: { name: 'rebuild while in use' },
        streams: [
          { pattern: 'sequential', sizes: '64k', bytes: '100%', queue_depth: '8', final_flush: '1' },
          { sizes: '4k/60:64k/40', read_percent: '30', queue_depth: '2', think_time: '5ms' },
        ],
      },
    ],
  },
  {
    name: 'desktop',
    title: 'Desktop',
    phases: [
      {
        settings: { name: 'start-up' },
        streams: [
          {
            pattern: 'hot-cold',
            heat: '90/15:10/85',
            sizes: '4k/50:16k-128k/50',
            read_percent: '95',
            requests: '3000',
            queue_depth: '4',
          },
        ],
      },
      {
        settings: { name: 'work', idle_time: '10s' },
        streams: [
          {
            pattern: 'hot-cold',
            heat: '85/15:15/85',
            sizes: '4k/60:8k-64k/40',
            read_percent: '60',
            discard_percent: '1',
            runtime: '5min',
            burst_requests: '400',
            burst_pause: '6s',
          },
          { pattern: 'sequential', sizes: '4k-32k', span: '2%', think_time: '1s', flush_every: '5' },
          {
            pattern: 'sequential',
            sizes: '512k',
            offset: '60%',
            span: '30%',
            bytes: '100%',
            start_delay: '1min',
            think_time: '100ms',
          },
        ],
      },
    ],
  },
];

export function workloadPresetNamed(name: string): WorkloadPreset {
  const preset = WORKLOAD_PRESETS.find((each) => each.name === name);
  if (preset) return preset;
  throw new InputError(`${quote(name)} is none of ${WORKLOAD_PRESETS.map((each) => each.name).join(', ')}`);
}
