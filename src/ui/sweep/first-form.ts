// The sweep that is offered before the user has written one.

import { traitsOf } from '../../core/scenario/choose-system.ts';
import type { Scenario } from '../../core/systems.ts';
import { pageSystemOf } from '../systems.ts';

export interface SweepForm {
  /** Each is PATH=A,B,C. */
  axes: string[];
  seeds: string;
}

export function firstForm(scenario: Scenario): SweepForm {
  const ofDisk = traitsOf(scenario).hasCleaner
    ? { size: 'disk.spare=0.1,0.2,0.3', policy: 'disk.cleaner=greedy,fifo' }
    : { size: 'disk.band_size=2M,4M,8M' };
  const { size, policy } = { ...ofDisk, ...pageSystemOf(scenario).sweep?.(scenario) };
  const builtIn = policy ? [policy] : [];
  return { axes: [size, ...(scenario.policy.source ? ['policy=mine,none'] : builtIn)], seeds: '3' };
}
