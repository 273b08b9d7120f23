// What ftrace, trace-cmd and perf print before an event: the task, perhaps its CPU and flags, and the time.
// A task's name may hold any character, so all of this is read from the right.

import type { TimeUnit } from '../options.ts';

export interface EventHead {
  /** Empty if there is none. */
  time: string;
  /** Null for the ticks of a clock that does not count time. */
  unit: TimeUnit | null;
  process: number | null;
  /** It may be cut short. */
  processName: string;
}

/** Longer text before an event is not one of these tools' heads. */
export const LONGEST_HEAD = 256;

/** The latency format puts a mark after its microseconds. trace-cmd may add the step in brackets, and perf a period. */
const TIME = /(?:^|\s)(\d+(?:[.,]\d+)?)(us[ +!#*@$]?)?:(?:\s+\(\+\s*\d+\))?(?:\s+\d+)?$/;
const VERBOSE = /^(.*?)\s+(\d+)(?:\s+[\da-f]+){4}\s+\[[\da-f]+\]\s+(\d+\.\d+)ms \(\+[\d.]+ms\):$/;
/** `perf trace` starts with milliseconds, and may have a column for the durations of system calls. */
const PERF_TRACE = /^(\d+[.,]\d+)(?:\s+\([\s\d.ms]*\):)?(?:\s+(.*)\/(\d+))?$/;
/** TASK-PID, then a group in round brackets, and then the CPU with the flags. */
const FTRACE_TASK =
  /^(.*)-(\d+)(?:\s*\(\s*[\d-]+\))?\s+(?:\[\d+\](?:\s*[.\w]{3,6})?|\d+[.a-zA-Z][.\w]{2,5})$/;
/** TASK PID/TID [CPU], of which `perf script -F` can leave out any. */
const PERF_TASK = /^(?:(.*?)\s+)?(?:-?\d+\/)?(-?\d+)$/;
const PERF_CPU = /\s*\[-?\d+\]$/;

function taskOf(text: string): Pick<EventHead, 'process' | 'processName'> {
  const task = text.replace(PERF_CPU, '');
  const [, name = '', pid] = FTRACE_TASK.exec(text) ?? PERF_TASK.exec(task) ?? ['', task, undefined];
  return { process: pid === undefined || pid.startsWith('-') ? null : Number(pid), processName: name.trim() };
}

/** Null if it is the start of another event, whose text only quotes one of ours. */
export function headOf(given: string): EventHead | null {
  const text = given.trim();
  const verbose = text.endsWith('ms):') ? VERBOSE.exec(text) : null;
  if (verbose) return { time: verbose[3], unit: 'ms', process: Number(verbose[2]), processName: verbose[1] };
  const time = TIME.exec(text);
  if (time) {
    const unit = time[2] ? 'us' : /[.,]/.test(time[1]) ? 's' : null;
    const { process, processName } = taskOf(text.slice(0, time.index).trimEnd());
    return { time: time[1], unit, process, processName };
  }
  const live = PERF_TRACE.exec(text);
  if (live)
    return {
      time: live[1],
      unit: 'ms',
      process: live[3] ? Number(live[3]) : null,
      processName: live[2] ?? '',
    };
  return /\d(us.?)?:\s/.test(text) ? null : { time: '', unit: 's', ...taskOf(text) };
}
