// DTrace's iosnoop, on Solaris, macOS and FreeBSD. Every row has UID PID D BLOCK SIZE, and names after them. Its
// flags put more columns in front: times in µs, a date, the device, and how long the request took.

import { SECTOR_BYTES } from '../../base/units.ts';
import { joinDate, joinHalfOfDay } from './clock-times.ts';
import { normalName } from './column-names.ts';
import { areMost, findHeader, nameLike, notARow, type ToolFormat, type ToolLayout } from './tool-table.ts';

const MONTHS = 'janfebmaraprmayjunjulaugsepoctnovdec';
/** -v prints 2024 Mar  5 10:01:02. */
const DATE = /\b(\d{4})\s+([a-z]{3})\s+(\d\d?)\s+(\d\d:\d\d:\d\d)/i;
const CORE = /^(.*?)(?:^|\s)-?\d+\s+\d+\s+[RW]\s+\d+\s+(\d+)\s+(?![\d.]+(?:\s|$))\S/i;
const PATH_START = /^([/<?]|\.\.)/;
/** With -A. */
const ALL_NAMES =
  'TIME STIME DELTA DEVICE INS MAJ MIN UID PID PPID D BLOCK SIZE MOUNT FILE PATH COMM ARGS'.split(' ');
/** No request takes this many µs, and any machine has been up for longer. */
const LEAST_UPTIME_US = 1e7;

function withIsoDate(text: string): string {
  return joinDate(text).replace(DATE, (date, year: string, month: string, day: string, time: string) => {
    const number = MONTHS.indexOf(month.toLowerCase()) / 3 + 1;
    return number >= 1 ? `${year}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}T${time}` : date;
  });
}

function wordsOf(text: string): string[] {
  return joinHalfOfDay(text.split(/\s+/).filter(Boolean));
}

/** The columns after SIZE may all hold spaces. Only the process's name is used, so a wrong cut does no harm. */
function cutNames(words: string[], names: string[]): string[] {
  const isCommFirst = normalName(names[0] ?? '') === 'comm';
  const cut = isCommFirst ? words.findIndex((word, i) => i > 0 && PATH_START.test(word)) : -1;
  if (cut > 0) return [words.slice(0, cut).join(' '), words.slice(cut).join(' ')].slice(0, names.length);
  return names.map((_, i) => (i < names.length - 1 ? (words[i] ?? '') : words.slice(i).join(' ')));
}

function layoutOfNames(names: string[], header: ToolLayout['header'], separator: string): ToolLayout {
  const [op, size] = ['d', 'size'].map((name) => names.map(normalName).indexOf(name));
  const [fine, date] = [nameLike(names, /^stime(us)?$/, /^time(us)?$/), nameLike(names, /^strtime$/)];
  const time = fine ?? date;
  const tail = names.slice(size + 1);
  // macOS names every device ??, so the numbers come first.
  const numbers = names.filter((name) => /^(maj|min)$/i.test(name));
  const device = numbers.length > 0 ? numbers : [nameLike(names, /^device$/, /^ins$/) ?? []].flat();
  return {
    header,
    separator,
    names,
    roles: { time, op: names[op], offset: 'BLOCK', size: 'SIZE', device, process: nameLike(names, /^pid$/) },
    units: { timeUnit: time === date ? 's' : 'us', offsetUnit: SECTOR_BYTES, sizeUnit: 1 },
    fieldsOf(line) {
      const text = date ? withIsoDate(line) : line;
      const words =
        separator === ' '
          ? wordsOf(text)
          : text
              .replaceAll('"', '')
              .split(separator)
              .map((word) => word.trim());
      if (words.every((word) => word === '')) return '';
      // -A ends its header with the two names of the usual one.
      if (words.length === 2 && /^comm pathname$/i.test(words.join(' '))) return '';
      // A row without its names has been cut short, perhaps inside SIZE.
      const least = size + (separator === ' ' && tail.length > 0 ? 2 : 1);
      if (words.length < least || !/^[RW]$/i.test(words[op])) throw notARow(line, names);
      return [...words.slice(0, size + 1), ...cutNames(words.slice(size + 1), tail)];
    },
  };
}

/** The names of the columns before UID, which come in a fixed order. Null if they cannot be iosnoop's. */
function namesInFront(rows: string[][]): string[] | null {
  const width = rows[rows.length >> 1].length;
  const columns = Array.from({ length: width }, (_, i) =>
    rows.filter((row) => row.length === width).map((row) => row[i]),
  );
  const names: string[] = [];
  const take = (test: (text: string) => boolean, ...found: string[]): boolean => {
    const isThere = found.every((_, i) => areMost(columns[names.length + i] ?? [], test));
    return isThere && names.push(...found) > 0;
  };
  const isWhole = (text: string): boolean => /^\d+$/.test(text);
  const isUptime = (text: string): boolean => isWhole(text) && Number(text) >= LEAST_UPTIME_US;
  const isSteady = (at: number): boolean =>
    new Set(columns[at]).size <= Math.max(1, Math.min(16, rows.length / 3));
  if (!take(isUptime, 'STIME', 'TIME')) take(isUptime, 'TIME');
  take((text) => /^\d{4}-\d\d-/.test(text), 'STRTIME');
  take((text) => /^[a-z?]/i.test(text), 'DEVICE');
  // What is left is a device's numbers, which seldom change, and then up to two durations.
  let steady = 0;
  while (steady < 3 && names.length + steady < width && isSteady(names.length + steady)) steady++;
  take(isWhole, ...[[], ['INS'], ['MAJ', 'MIN'], ['INS', 'MAJ', 'MIN']][steady]);
  take(isWhole, ...['DELTA', 'DTIME'].slice(0, width - names.length));
  return names.length === width ? names : null;
}

function namesOfRows(bare: string[]): string[] | null {
  const isInSectors = (size: string | undefined): boolean =>
    Number(size) > 0 && Number(size) % SECTOR_BYTES === 0;
  if (
    areMost(bare, (text) =>
      isInSectors(/^(?:\d+\s+){3}\S+(?:\s+-?\d+){6}\s+[RW]\s+\d+\s+(\d+)\s/.exec(text)?.[1]),
    )
  )
    return ALL_NAMES;
  const matches = bare.map((text) => CORE.exec(withIsoDate(text)));
  // FIU's rows look alike, but have a device's minor number in the place of SIZE.
  if (!areMost(matches, (match) => isInSectors(match?.[2]))) return null;
  const front = namesInFront(matches.flatMap((match) => (match ? [wordsOf(match[1])] : [])));
  const hasPathFirst = areMost(matches, (match) => PATH_START.test(match?.[0].at(-1) ?? ''));
  const tail = hasPathFirst ? ['PATHNAME', 'ARGS'] : ['COMM', 'PATHNAME'];
  return front && [...front, 'UID', 'PID', 'D', 'BLOCK', 'SIZE', ...tail];
}

export const dtrace: ToolFormat = {
  name: 'dtrace',
  title: 'DTrace’s iosnoop',
  hasSureTimes: true,
  layoutOf(sample, bare) {
    const header = findHeader(sample, (names) => /\bd block size\b/.test(names.join(' ')), true);
    if (header) return layoutOfNames(header.names, header.line, header.separator);
    const names = namesOfRows(bare);
    return names && layoutOfNames(names, null, ' ');
  },
};
