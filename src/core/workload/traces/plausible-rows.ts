// The second check of plausibility, for every format: do the first rows, as they were read, look like a disk's
// requests? Columns can fit a format by chance, and then the sizes, times or devices make no sense.

import { formatBytes, formatCount, formatDuration, MIB, SECOND, SECTOR_BYTES } from '../../base/units.ts';
import type { Answer } from './doubts.ts';
import type { Format, Row } from './format.ts';
import { spellTimeUnit, TIME_UNITS, type TimeUnit } from './options.ts';
import type { Reading } from './reading.ts';

export const JUDGED_ROWS = 2000;
/** Fewer rows than this show no pattern. */
const FEWEST_ROWS = 8;
const HUGE_BYTES = 32 * MIB;
/** Between two requests. No disk is sent 20 million a second, and few traces have only one in five minutes. */
const [SHORTEST_GAP_US, LONGEST_GAP_US] = [0.05, 300 * SECOND];
/** A request's other events come within so many rows. */
const NEARBY_ROWS = 16;

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function isMost<T>(items: T[], test: (item: T, i: number) => boolean): boolean {
  return 2 * items.filter(test).length > items.length;
}

/** Only a table's columns can be chosen. */
function advice(what: string, { layout }: Reading): string {
  return layout ? `Check the ${what} (--columns, --format).` : 'Check the format (--format).';
}

function checkSizes(requests: Row[], format: Format, reading: Reading): void {
  const { layout, options } = reading;
  if (options.sizeUnit ?? reading.hasDoubtOn('sizeUnit')) return;
  const answers = (sizeUnit: number, name: string): Answer[] =>
    layout && layout.sizeUnit !== sizeUnit
      ? [{ label: `read the sizes as ${name}`, options: { sizeUnit } }]
      : [];
  const usual = median(requests.map(({ lengthBytes }) => lengthBytes));
  const doubt = (fault: string, others: Answer[]): void =>
    reading.doubt(`The sizes are in doubt: ${fault}. ${advice('size’s column', reading)}`, ...others);
  if (usual >= HUGE_BYTES)
    doubt(
      `a usual request is ${formatBytes(usual)} long, far more than a disk is sent at once`,
      answers(1, 'bytes'),
    );
  else if (requests.length < FEWEST_ROWS) return;
  else if (usual === 0) doubt('most requests have a length of 0', []);
  else if (!format.isAboveDisk && isMost(requests, ({ lengthBytes }) => lengthBytes % SECTOR_BYTES !== 0))
    doubt('most are not whole sectors, as a disk’s requests are', answers(SECTOR_BYTES, 'sectors'));
}

function checkTimes(rows: Row[], reading: Reading): void {
  const times = rows.map(({ timeUs }) => timeUs);
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const span = Math.max(...times) - Math.min(...times);
  // Tools that print a request when it ends have small steps back. Large ones are no clock's.
  const back = steps.filter((step) => step < 0);
  if (back.length >= 0.9 * steps.length || (back.length >= steps.length / 4 && -median(back) > span / 8))
    return reading.doubt(
      `The times are in doubt: ${formatCount(back.length)} of the first ${formatCount(rows.length)} run backwards, so the rows are not in the order of time. ${advice('time’s column', reading)}`,
    );
  if (span === 0 || (reading.options.timeUnit ?? reading.hasDoubtOn('timeUnit'))) return;
  const isFast = span / steps.length < SHORTEST_GAP_US;
  const gapUs = isFast ? span / steps.length : median(steps);
  if (!isFast && gapUs < LONGEST_GAP_US) return;
  const unit = reading.layout?.timeUnit;
  const answers = (['s', 'ms', 'us', 'ns'] satisfies TimeUnit[])
    .filter(
      (other) =>
        unit && (isFast ? TIME_UNITS[other] > TIME_UNITS[unit] : TIME_UNITS[other] < TIME_UNITS[unit]),
    )
    .map((timeUnit) => ({ label: `read the times as ${spellTimeUnit(timeUnit)}`, options: { timeUnit } }));
  const pace = isFast
    ? `${formatCount(Math.round(SECOND / gapUs))} a second`
    : `${formatDuration(gapUs)} apart`;
  reading.doubt(`The unit of time is in doubt: the requests come ${pace}.`, ...answers);
}

function checkDevices(rows: Row[], format: Format, reading: Reading): void {
  const devices = new Set(rows.map(({ device }) => device)).size;
  if (format.hasManyDevices || reading.options.columns?.device) return;
  if (devices <= Math.max(Math.min(32, 0.75 * rows.length), rows.length / 4)) return;
  reading.doubt(
    `The devices are in doubt: read as ${format.title}, the first ${formatCount(rows.length)} rows name ${formatCount(devices)} of them. ${advice('device’s column', reading)}`,
    ...(reading.layout
      ? [{ label: 'put all rows on one device', options: { columns: { device: 'none' } } }]
      : []),
  );
}

/** A table of block events without their actions shows each request several times. */
function checkRepeats(requests: Row[], reading: Reading): void {
  const keys = requests.map((row) => `${row.operation} ${row.device} ${row.offsetBytes} ${row.lengthBytes}`);
  const isRepeat = (key: string, i: number): boolean =>
    keys.slice(Math.max(0, i - NEARBY_ROWS), i).includes(key);
  const repeats = keys.filter(isRepeat).length;
  const firsts = keys.length - repeats;
  if (repeats >= 0.45 * keys.length && firsts >= Math.max(FEWEST_ROWS / 2, keys.length / 8))
    reading.doubt(
      `The count is in doubt: ${formatCount(repeats)} of the first ${formatCount(keys.length)} requests repeat one just before them. If the rows are events, such as queued and completed, name the column of the action (--columns action=NAME).`,
    );
}

/** `rows` are the trace's first ones. What makes no sense becomes a doubt of the reading. */
export function checkPlausibility(rows: Row[], format: Format, reading: Reading): void {
  const requests = rows.filter(({ operation }) => operation === 'read' || operation === 'write');
  if (requests.length > 0) checkSizes(requests, format, reading);
  if (rows.length < FEWEST_ROWS) return;
  checkTimes(rows, reading);
  checkDevices(rows, format, reading);
  if (!reading.layout || reading.hasActions) return;
  if (format.name === 'csv') checkRepeats(requests, reading);
  if (4 * requests.length < rows.length)
    reading.doubt(
      `The ops are in doubt: most rows are read as discards or flushes. ${advice('op’s column', reading)}`,
    );
}
