// The processes of a trace. Each plays as a task of its own, because bcache judges each task by what it did before.

import { formatCount } from '../../base/units.ts';
import { MAX_COUNTED_PROCESSES } from '../limits.ts';
import type { TraceProcess, TraceSummary } from '../packed-trace.ts';

/** A process's number, or its name in a trace that has no numbers. */
export type ProcessId = number | string;

const MOST_LISTED = 20;
const LONGEST_NAME = 256;
/** The tasks that are left for uncounted processes. A packed I/O has room for twice as many. */
const UNCOUNTED_TASKS = 1 << 28;

/** Joining copies the name; a slice would keep its whole chunk of the file alive. */
function copyOfName(name: string): string {
  return [...name.slice(0, LONGEST_NAME)].join('');
}

function hashOf(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** `007`, `7` and `7.0` are one process. Null for a blank. */
export function processIdOf(text: string): ProcessId | null {
  if (/^\+?\d{1,15}([.,]0+)?$/.test(text)) return parseInt(text, 10);
  return text === '' ? null : text.slice(0, LONGEST_NAME).normalize();
}

export class Processes {
  private readonly known = new Map<ProcessId, TraceProcess & { task: number }>();
  private readonly announced = new Map<ProcessId, string>();
  private hasUncounted = false;

  /** For a format that gives names apart from the requests. */
  announce(id: ProcessId, name: string): void {
    if (this.announced.size < MAX_COUNTED_PROCESSES || this.announced.has(id)) this.announced.set(id, name);
  }

  /** Counts a read or a write, and returns its task. Tasks are numbered from 1, in the order in which they appear. */
  count(id: ProcessId, name: string): number {
    let process = this.known.get(id);
    if (!process) {
      if (this.known.size === MAX_COUNTED_PROCESSES) {
        this.hasUncounted = true;
        return MAX_COUNTED_PROCESSES + 1 + ((typeof id === 'number' ? id : hashOf(id)) % UNCOUNTED_TASKS);
      }
      process = {
        id: copyOfName(String(id)),
        name: copyOfName(name),
        requests: 0,
        task: this.known.size + 1,
      };
      this.known.set(typeof id === 'number' ? id : process.id, process);
    }
    process.requests++;
    return process.task;
  }

  notes(): string[] {
    const limit = formatCount(MAX_COUNTED_PROCESSES);
    const notes: string[] = [];
    if (this.hasUncounted)
      notes.push(
        `The trace has more than ${limit} processes. All are played, but only the first ${limit} are counted.`,
      );
    if ([...this.known.values()].some(({ id, name }) => (id + name).includes('\ufffd')))
      notes.push(
        'Some names of processes are not UTF-8 or UTF-16, so letters are lost and two names may look the same.',
      );
    return notes;
  }

  summary(): Pick<TraceSummary, 'processes' | 'processList'> {
    const busiest = [...this.known].sort(([, a], [, b]) => b.requests - a.requests).slice(0, MOST_LISTED);
    return {
      processes: this.known.size,
      processList: busiest.map(([key, { id, name, requests }]) => ({
        id,
        name: this.announced.get(key) ?? name,
        requests,
      })),
    };
  }
}
