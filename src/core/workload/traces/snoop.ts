// Linux's snooping tools: iosnoop of perf-tools, and biosnoop of BCC, libbpf-tools and bpftrace. A process's name
// may hold spaces or be blank, so the columns before it are counted from the left, and the others from the right.

import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { isRwbs } from './block-events.ts';
import { isClockTime, joinDate, joinHalfOfDay } from './clock-times.ts';
import { normalName } from './column-names.ts';
import { guessTimeUnit } from './guesses.ts';
import type { TimeUnit } from './options.ts';
import { SKIPPED_COMMAND } from './reading.ts';
import { areMost, findHeader, nameLike, notARow, type ToolFormat, type ToolLayout } from './tool-table.ts';

const TIME = /^(?:time|timestamp|start|end)([num]?s)?$/;
/** A table with any other name is left to the reader of all tables. */
const OTHER_NAMES = /^(comm|pid|disk|dev|t|type|sector|block|bytes|(que|lat)[mu]s|pattern)$/;

function layoutOfNames(names: string[], header: ToolLayout['header']): ToolLayout {
  const [comm, disk, op, offset, size] = [
    /^comm$/,
    /^(disk|dev)$/,
    /^(t|type)$/,
    /^(sector|block)$/,
    /^bytes$/,
  ].map((pattern) => names.findIndex((name) => pattern.test(normalName(name))));
  const time = nameLike(names, /^start/, TIME);
  const timeUnit = TIME.exec(normalName(time ?? ''))?.[1] as TimeUnit | undefined;
  const after = names.length - comm - 1;
  return {
    header,
    separator: ' ',
    names,
    roles: {
      time,
      op: names[op],
      offset: names[offset],
      size: names[size],
      device: disk < 0 ? [] : [names[disk]],
      process: 'PID',
    },
    units: { timeUnit, offsetUnit: SECTOR_BYTES, sizeUnit: 1 },
    guess: (values) => (time ? { timeUnit: guessTimeUnit(values.time) } : {}),
    fieldsOf(text) {
      const words = joinHalfOfDay(joinDate(text).trim().split(/\s+/));
      // biosnoop leaves the disk blank if it cannot find its name.
      const diskAt = words.length - (names.length - disk);
      if (disk === comm + 2 && /^\d+$/.test(words[diskAt] ?? '')) words.splice(diskAt + 1, 0, '?');
      if (words.length < comm + after) throw notARow(text, names);
      const nameWords = words.length - after - comm;
      if (nameWords !== 1) words.splice(comm, nameWords, words.slice(comm, comm + nameWords).join(' '));
      if (!isRwbs(words[op]) || !/^-?\d/.test(words[offset])) throw notARow(text, names);
      if (disk >= 0) words[disk] = words[disk].replace(',', ':');
      // BCC prints a flush as an R or a W of 0 bytes, at the sector −1.
      return words[size] === '0' && !/^f/i.test(words[op]) ? SKIPPED_COMMAND : words;
    },
  };
}

/** `isOwn` tells the two tools' headers apart, and `namesOfRow` gives the columns of a row that has their look. */
function snoop(
  name: string,
  title: string,
  isOwn: (names: string[]) => boolean,
  namesOfRow: (text: string) => string | null,
): ToolFormat {
  return {
    name,
    title,
    hasSureTimes: true,
    layoutOf(sample, bare) {
      const isHeader = (names: string[]): boolean =>
        names.includes('comm') &&
        names.includes('pid') &&
        names.length > 3 &&
        isOwn(names) &&
        names.every((each) => TIME.test(each) || OTHER_NAMES.test(each));
      const header = findHeader(sample, isHeader, true);
      if (header?.separator === ' ') {
        const { names, line } = header;
        if ([/^(t|type)$/, /^(sector|block)$/, /^bytes$/].every((pattern) => nameLike(names, pattern)))
          return layoutOfNames(names, line);
        throw new InputError(
          `line ${line.number}: this is ${title}, but it does not give each request’s op, sector and size; record with BCC’s biosnoop or with blktrace`,
        );
      }
      const names = namesOfRow(bare[bare.length >> 1] ?? '');
      return names && areMost(bare, (text) => namesOfRow(text) === names)
        ? layoutOfNames(names.split(' '), null)
        : null;
    },
  };
}

function isIosnoops(names: string[]): boolean {
  return names.includes('dev') || names.includes('block');
}

export const iosnoop = snoop('iosnoop', 'perf-tools’ iosnoop', isIosnoops, (text) => {
  const row = /^(\d+\.\d+\s+)?(\d+\.\d+\s+)?\S.*\s\d+\s+[A-Z]{1,5}\s+\d+,\d+\s+\d+\s+\d+\s+\d+\.\d+$/.exec(
    text,
  );
  return row && `${row[1] ? 'STARTs ' : ''}${row[2] ? 'ENDs ' : ''}COMM PID TYPE DEV BLOCK BYTES LATms`;
});

export const biosnoop = snoop(
  'biosnoop',
  'biosnoop',
  (names) => !isIosnoops(names),
  (text) => {
    const row = /^(\S+)\s.*\s\d+\s+[a-z<?]\S*\s+[A-Z]{1,5}\s+-?\d+\s+\d+(\s+\d+\.\d+)?\s+\d+\.\d+$/.exec(
      text,
    );
    if (!row || !(/^\d+\.\d+$/.test(row[1]) || isClockTime(row[1]))) return null;
    return `TIME(s) COMM PID DISK T SECTOR BYTES ${row[2] ? 'QUE(ms) ' : ''}LAT(ms)`;
  },
);
