// What the band panel says about each way of managing a disk.

import type { Front } from '../../../core/disk/settings.ts';
import type { LegendItem } from '../../shared/Legend.tsx';

export const LIVE: LegendItem = {
  label: 'data at home',
  colour: 'clean',
  help: 'Data that is still needed, and lies where it belongs.',
};
export const CACHED: LegendItem = { label: 'waits in the persistent cache', colour: 'dirty' };
export const AWAITED: LegendItem = { label: 'where that data belongs', colour: 'dirty', shape: 'hatch' };
const DEAD: LegendItem = {
  label: 'dead',
  colour: 'dead',
  help: 'This data is no longer needed: it has been overwritten, or copied elsewhere.',
};
export const EMPTY: LegendItem = { label: 'empty', colour: 'empty' };
export const RECORDS: LegendItem = {
  label: 'records',
  colour: 'journal',
  help: 'The disk’s own tables, and the safety copy that it makes of a band before rewriting it.',
};
const CLEANING: LegendItem = { label: 'being cleaned', colour: 'sweep' };
const OPEN: LegendItem = { label: 'open', colour: 'ink', shape: 'ring' };
export const HEAD: LegendItem = { label: 'head', colour: 'ink', shape: 'pointer' };
const MARKS: LegendItem[] = [{ label: 'write pointer', colour: 'ink', shape: 'line' }, HEAD];
const STAGING = [LIVE, CACHED, DEAD, EMPTY, RECORDS, CLEANING, OPEN, ...MARKS];
const OPEN_ZONE: LegendItem = {
  ...OPEN,
  help: 'A write opens a zone implicitly, and the command “zone open” opens it explicitly.',
};
const CLOSED_ZONE: LegendItem = {
  label: 'closed',
  colour: 'ink',
  shape: 'dashed-ring',
  help: 'The zone is partly written, and the next write opens it again.',
};
const IN_MEMORY: LegendItem = {
  label: 'in the drive’s memory',
  colour: 'dirty',
  shape: 'pale',
  help: 'It waits in the queue or the write cache. The write pointer has moved past it already.',
};
export const QUEUED: LegendItem = { label: 'queued command', colour: 'muted', shape: 'dot' };
export const UNUSABLE: LegendItem = {
  label: 'cannot be written',
  colour: 'muted',
  shape: 'hatch',
  help: 'The end of a zone, beyond its capacity.',
};

const LOG: LegendItem[] = [
  { ...LIVE, label: 'live' },
  DEAD,
  { label: 'free', colour: 'free' },
  EMPTY,
  RECORDS,
  CLEANING,
  OPEN,
  ...MARKS,
];

export interface DiskPicture {
  caption: string;
  legend: LegendItem[];
  /** Explains the numbers under the bands. */
  codes?: string;
}

export const DISK_PICTURES: Record<Front, DiskPicture> = {
  conventional: { caption: 'A conventional disk: its tracks do not overlap', legend: [LIVE, EMPTY, HEAD] },
  'persistent-cache': {
    caption: 'A shingled (SMR) disk: writes wait in a persistent cache',
    legend: STAGING,
  },
  'set-associative': {
    caption: 'A shingled disk: each set of bands shares a cache band',
    legend: STAGING,
    codes: 'each number is the band’s set',
  },
  'in-place': {
    caption: 'A shingled disk that rewrites a band for each overwrite',
    legend: [LIVE, EMPTY, RECORDS, { ...CLEANING, label: 'being rewritten' }, ...MARKS],
  },
  log: {
    caption: 'A shingled disk that appends every write to a log',
    legend: LOG,
    codes: 'with several streams, each band has its stream’s number',
  },
  'host-managed': {
    caption: 'Host-managed: a zone takes writes only at its write pointer',
    legend: [
      LIVE,
      IN_MEMORY,
      EMPTY,
      { ...OPEN_ZONE, label: 'open: being written' },
      { ...CLOSED_ZONE, label: 'closed: partly written' },
      ...MARKS,
    ],
  },
  'host-aware': {
    caption: 'Host-aware: out-of-order writes wait in a persistent cache',
    legend: [LIVE, CACHED, IN_MEMORY, DEAD, EMPTY, RECORDS, CLEANING, OPEN_ZONE, CLOSED_ZONE, ...MARKS],
  },
  'strict-append': {
    caption: 'The emulator: a band takes writes only at its write pointer',
    legend: [LIVE, EMPTY, ...MARKS],
  },
  'caveat-scriptor': {
    caption: 'The emulator: any write is taken, whatever it destroys',
    legend: [LIVE, { label: 'destroyed', colour: 'destroyed' }, EMPTY, ...MARKS],
  },
};
