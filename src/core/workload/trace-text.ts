// Who sent a trace's requests, and with which flags, in the words that the command line and the page share.

import { formatCount, plural } from '../base/units.ts';
import type { FlagCounts, TraceProcess, TraceSummary } from './packed-trace.ts';
import { IoFlag } from './workload.ts';

const FLAGS: [count: keyof FlagCounts, flag: number, word: string][] = [
  ['sync', IoFlag.Sync, 'synchronous'],
  ['metadata', IoFlag.Metadata, 'metadata'],
  ['readAhead', IoFlag.ReadAhead, 'read-ahead'],
  ['fua', IoFlag.Fua, 'FUA'],
];

export function spellFlags(flags: number = 0): string {
  return FLAGS.flatMap(([, flag, word]) => (flags & flag ? word : [])).join(', ');
}

export function describeFlags({ flags }: TraceSummary): string {
  return flags
    ? FLAGS.map(([count, , word]) => `${formatCount(flags[count])} ${word}`).join(', ')
    : 'not recorded, so workload.sync says whether writes are synchronous';
}

function describeProcess({ id, name, requests }: TraceProcess): string {
  const own = /^\d+$/.test(id) ? `process ${id}` : JSON.stringify(id);
  return `${own}${name && ` (${JSON.stringify(name)})`} with ${plural(requests, 'request')}`;
}

/** Names the `listed` busiest ones. */
export function describeProcesses({ processes, processList = [] }: TraceSummary, listed: number): string {
  if (!processes) return 'not recorded, so all requests play as those of one process';
  const which = processes > listed ? '; the busiest are' : ', namely';
  return `${formatCount(processes)}${which} ${processList.slice(0, listed).map(describeProcess).join(', ')}`;
}
