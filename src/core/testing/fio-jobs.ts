// Plays fio jobs without a disk, for tests: every request completes 100 µs after it starts.

import { encodeUtf8 } from '../base/text.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { decodeJobFile, type DecodedJobs } from '../scenario/job-scenario.ts';
import { changesOfDrafts } from '../scenario/phase-fields.ts';
import { phasesOnDisk } from '../scenario/phase-zones.ts';
import { applyChanges, defaultScenario, rejectProblems } from '../scenario/settings.ts';
import { demandOf, planVolumes } from '../scenario/sizing.ts';
import { startCursor } from '../workload/cursor.ts';
import { createPhasedWorkload } from '../workload/phases/phased-workload.ts';
import type { Io } from '../workload/workload.ts';

type Given = { variables?: Record<string, string>; files?: Record<string, string | Uint8Array> };

export function readJobText(text: string, { variables = {}, files = {} }: Given = {}): DecodedJobs {
  return decodeJobFile(encodeUtf8(text), {
    variables: new Map(Object.entries(variables)),
    file(name) {
      if (!Object.hasOwn(files, name)) return null;
      const content = files[name];
      const bytes = typeof content === 'string' ? encodeUtf8(content) : content;
      return { sizeBytes: bytes.length, read: (at, length) => bytes.slice(at, at + length) };
    },
  });
}

export function iosOfJob(text: string, given?: Given): Io[] {
  const scenario = applyChanges(defaultScenario(), changesOfDrafts(readJobText(text, given).drafts));
  rejectProblems(findConflicts(scenario));
  const { count, bytes } = planVolumes(scenario, demandOf(scenario, null));
  const volumes = new Array<number>(count).fill(bytes / SECTOR_BYTES);
  const workload = createPhasedWorkload(phasesOnDisk(scenario), volumes, () => null);
  const [cursor, ios] = [startCursor(1), [] as Io[]];
  for (let io = workload.next(cursor, 0); io; io = workload.next(cursor, io.notBeforeUs + 100)) ios.push(io);
  return ios;
}
