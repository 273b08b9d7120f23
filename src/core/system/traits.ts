// What shared code needs to know about a system before any run exists: which settings matter, and which policies it calls.

import { frontOf, showsBands, type DiskSettings } from '../disk/settings.ts';
import type { FileWorkload } from '../workload/file-workloads.ts';
import type { SharedScenario } from './scenario.ts';

export interface Traits {
  /** The settings of each kind of disk that it builds. */
  disks: DiskSettings[];
  /** The paths of shared settings that have no effect, because the system decides them. */
  ignoredSettings: string[];
  /** Whether `disk.bands` gives the size of its disk. */
  countsBands: boolean;
  hasSsd: boolean;
  hasBtree: boolean;
  /** A cache whose buckets a replacement policy chooses. */
  cache: { bytes: number; bucketBytes: number } | null;
  /** Whether a policy chooses the bands that are cleaned, and whether one places the blocks. */
  hasCleaner: boolean;
  hasPlacement: boolean;
  /** If a placement has more streams than this setting allows, they share buckets. */
  mostStreams?: { count: number; path: string };
  /** Its disks get a band for each of the placement's streams, so their number cannot change during a run. */
  isSizedByStreams: boolean;
  /** What it plays instead of the generator's block patterns. */
  fileWorkload: { kind: FileWorkload; fileBytes: number } | null;
}

/** The traits of disks with nothing on them. A system starts from these, and changes what differs. */
export function traitsOfDisks({ disk }: SharedScenario): Traits {
  const isLog = frontOf(disk) === 'log';
  return {
    disks: [disk],
    ignoredSettings: [],
    countsBands: showsBands(disk),
    hasSsd: false,
    hasBtree: false,
    cache: null,
    hasCleaner: isLog,
    hasPlacement: isLog,
    isSizedByStreams: isLog,
    fileWorkload: null,
  };
}
