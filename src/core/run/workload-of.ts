// Which workload a run plays: a trace if it has one, else its phases, else a generator.

import { SECTOR_BYTES } from '../base/units.ts';
import { zoneCapacityBytes } from '../disk/settings.ts';
import { traitsOf } from '../scenario/choose-system.ts';
import { phasesOnDisk } from '../scenario/phase-zones.ts';
import { mappingOf } from '../scenario/zoned-traces.ts';
import type { Stack } from '../system/stack.ts';
import type { Scenario } from '../systems.ts';
import { createFileWorkload } from '../workload/file-workloads.ts';
import { createGenerator } from '../workload/generator.ts';
import type { Trace } from '../workload/packed-trace.ts';
import { createPhasedWorkload } from '../workload/phases/phased-workload.ts';
import { createReplay } from '../workload/replay.ts';
import type { Workload } from '../workload/workload.ts';
import { zonedDiskOf, zonesOfVolume } from './zone-append.ts';

/** Whether the run's requests arrive at times that a trace gives. */
export function followsTimestamps({ workload }: Scenario, trace: Trace | null): boolean {
  return workload.trace_timing === 'timestamps' && workload.time_scale * (trace?.summary.durationUs ?? 0) > 0;
}

/** The stack is asked for each time, because a power cut builds it anew. */
export function workloadOf(
  scenario: Scenario,
  trace: Trace | null,
  volumeSectors: number[],
  stackNow: () => Stack,
): Workload {
  const { workload, phases, disk } = scenario;
  if (trace) {
    const pace =
      workload.trace_timing === 'think-time'
        ? { thinkTimeUs: workload.think_time }
        : { timeScale: workload.time_scale };
    return createReplay(trace, mappingOf(scenario, trace.summary), volumeSectors, pace);
  }
  if (phases.length > 0)
    return createPhasedWorkload(
      phasesOnDisk(scenario),
      volumeSectors,
      (index) => zonedDiskOf(stackNow(), index)?.table ?? null,
    );
  const files = traitsOf(scenario).fileWorkload;
  if (files)
    return createFileWorkload(files.kind, workload, volumeSectors[0], files.fileBytes / SECTOR_BYTES);
  return createGenerator(workload, {
    volumeSectors,
    bandSectors: disk.band_size / SECTOR_BYTES,
    capacitySectors: zoneCapacityBytes(disk) / SECTOR_BYTES,
    zonesAt: (index) => zonesOfVolume(stackNow(), index),
  });
}
