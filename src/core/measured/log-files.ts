// Which of the user's files are fio's logs, and which of those belong together.

import { InputError } from '../base/errors.ts';
import { compareNaturally, decodeText } from '../base/text.ts';
import {
  exactRow,
  fitsFioLog,
  hasOffset,
  readLogName,
  rowOf,
  type LogKind,
} from '../workload/traces/fio-log-rows.ts';
import { otherLogError } from './plausibility.ts';

/** The most telling comes first. */
const PREFERRED_KINDS: (LogKind | null)[] = ['lat', 'clat', null, 'slat', 'bw', 'iops'];

/** Whether a file that starts with these bytes is meant for the charts, and is no trace. */
export function isForCharts(name: string, start: Uint8Array): boolean {
  const lines = decodeText(start).split(/[\r\n]+/, 200);
  if (lines.length > 1) lines.pop(); // it may be cut short
  const { kind } = readLogName(name);
  if (!kind) return fitsFioLog(lines.map((line) => exactRow(line.trim())));
  const rows = lines.flatMap((line) => rowOf(line) ?? []);
  // A log of bandwidth or IOPS that has offsets is of use only as a trace.
  if ((kind === 'bw' || kind === 'iops') && rows.some(hasOffset)) return false;
  return rows.length > lines.length / 2 || (start.length === 0 && /\.log$/i.test(name));
}

/** One run of fio leaves several kinds of log, and one of each kind for each job. These are those of the best kind. */
export function chooseLogs<File extends { name: string }>(
  files: File[],
): { chosen: File[]; kind: LogKind | null } {
  const named = files.map((file) => ({ file, ...readLogName(file.name) }));
  const kind = PREFERRED_KINDS.find((each) => named.some((log) => log.kind === each)) ?? null;
  const logs = named.filter((log) => log.kind === kind);
  if (logs.length === 0) throw new InputError('No file was given.');
  const { file: first, stem } = logs[0];
  if (kind === 'bw' || kind === 'iops') {
    const { message } = otherLogError(kind === 'bw' ? 'bandwidth' : 'IOPS', `its name has “${kind}”`);
    throw new InputError(`${first.name}: ${message}`);
  }
  const other = logs.find((log) => log.stem !== stem);
  if (other)
    throw new InputError(
      `${first.name} and ${other.file.name} are not named as logs of one run of fio. The charts show one measurement at a time.`,
    );
  return { chosen: logs.map(({ file }) => file).sort((a, b) => compareNaturally(a.name, b.name)), kind };
}
