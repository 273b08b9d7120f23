// The published formats that are tables, as data. Each is known by its header, or else by the look of its rows.

import type { Operation } from '../../base/events.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { guessAddressUnit, guessAddressUnits } from './address-units.ts';
import { isNumeric, numberOf } from './fields.ts';
import type { Format } from './format.ts';
import { medianStep, UNIX_SECONDS, type Guesses } from './guesses.ts';
import { isOperationWord } from './operations.ts';
import type { Role, Units } from './options.ts';

export interface TableFormat extends Format {
  /** Its columns, in their order. */
  names: string[];
  /** A device may take several columns to name. */
  roles: Partial<Record<Role, string | string[]>> &
    Record<'op' | 'offset' | 'size', string> & { time?: string; device: string[] };
  units: Partial<Units>;
  fits(fields: string[]): boolean;
  /** For the units that differ from file to file. It is given the first values of each column. */
  guess?(values: Record<Role, string[]>): Guesses;
  /** Its times count from the machine's start, and so can look like Unix time in any unit. */
  hasUptimes?: boolean;
  /** Its tool prints times in one unit only, or names the unit. */
  hasSureTimes?: boolean;
  /** Its devices have names, where other formats have numbers. */
  hasNamedDevices?: boolean;
  /** For a format with words of its own. Undefined for a command that is none of ours. */
  operationOf?(text: string): Operation | undefined;
  /** What speaks against the format in a row that fits it. */
  objectionTo?(fields: string[]): string | null;
  hasScsiOpcodes?: boolean;
  /** The column that may hold separators, and so takes the fields that a row has too many. */
  looseColumn?: number;
}

/** One letter a column: n is a number, o an op, f a flag of 0 or 1, and a dot is anything. */
export function looksLike(pattern: string, fields: string[]): boolean {
  const tests: Record<string, (text: string) => boolean> = {
    n: isNumeric,
    o: isOperationWord,
    f: (text) => isNumeric(text) && numberOf(text) <= 1,
    '.': () => true,
  };
  return fields.length >= pattern.length && [...pattern].every((letter, i) => tests[letter](fields[i]));
}

export const IN_BYTES = { offsetUnit: 1, sizeUnit: 1 };
export const IN_SECTORS = { offsetUnit: SECTOR_BYTES, sizeUnit: SECTOR_BYTES };

const msr: TableFormat = {
  name: 'msr',
  title: 'MSR Cambridge',
  names: ['Timestamp', 'Hostname', 'DiskNumber', 'Type', 'Offset', 'Size', 'ResponseTime'],
  roles: {
    time: 'Timestamp',
    op: 'Type',
    offset: 'Offset',
    size: 'Size',
    device: ['Hostname', 'DiskNumber'],
  },
  units: { ...IN_BYTES, timeUnit: '100ns' },
  fits: (fields) => fields.length <= 7 && looksLike('n.nonn', fields) && !isNumeric(fields[1]),
};

const spc: TableFormat = {
  name: 'spc',
  title: 'SPC',
  names: ['ASU', 'LBA', 'Size', 'Opcode', 'Timestamp'],
  roles: { time: 'Timestamp', op: 'Opcode', offset: 'LBA', size: 'Size', device: ['ASU'] },
  units: { sizeUnit: 1, timeUnit: 's' },
  fits: (fields) => looksLike('nnnon', fields) && /^\d{1,5}([.,]0*)?$/.test(fields[0]),
  objectionTo: (fields) =>
    fields.length > 5 ? `they have ${fields.length} columns, where SPC needs 5` : null,
  guess: () => ({ offsetUnit: [SECTOR_BYTES, 'SPC files do not state their block size'] }),
};

export const alibaba: TableFormat = {
  name: 'alibaba',
  title: 'Alibaba',
  hasManyDevices: true,
  names: ['device_id', 'opcode', 'offset', 'length', 'timestamp'],
  roles: { time: 'timestamp', op: 'opcode', offset: 'offset', size: 'length', device: ['device_id'] },
  units: { ...IN_BYTES, timeUnit: 'us' },
  fits: (fields) => fields.length === 5 && looksLike('nonnn', fields) && parseFloat(fields[4]) > 1e14,
};

export const tencent: TableFormat = {
  name: 'tencent',
  title: 'Tencent',
  hasManyDevices: true,
  names: ['Timestamp', 'Offset', 'Size', 'IOType', 'VolumeID'],
  roles: { time: 'Timestamp', op: 'IOType', offset: 'Offset', size: 'Size', device: ['VolumeID'] },
  units: { ...IN_SECTORS, timeUnit: 's', readFlag: 0 },
  fits(fields) {
    const [time, offset, size, , volume] = fields.map(parseFloat);
    const isUnixTime = time >= UNIX_SECONDS[0] && time < UNIX_SECONDS[1];
    // A DiskSim row of one sector looks alike, but has a small device number before a large address.
    return fields.length === 5 && looksLike('nnnfn', fields) && isUnixTime && (volume > 1 || offset > size);
  },
};

const systor: TableFormat = {
  name: 'systor',
  title: 'SYSTOR',
  names: ['Timestamp', 'Response', 'IOType', 'LUN', 'Offset', 'Size'],
  roles: { time: 'Timestamp', op: 'IOType', offset: 'Offset', size: 'Size', device: ['LUN'] },
  units: { ...IN_BYTES, timeUnit: 's' },
  fits: (fields) => fields.length === 6 && looksLike('n.onnn', fields) && !/^\d+$|[a-df-z]/i.test(fields[1]),
};

/** Linux has 12 bits for a device's major number. */
const LARGEST_MAJOR = 4095;

const fiu: TableFormat = {
  name: 'fiu',
  title: 'FIU',
  names: ['time', 'pid', 'process', 'lba', 'size', 'op', 'major', 'minor', 'md5'],
  roles: { time: 'time', op: 'op', offset: 'lba', size: 'size', device: ['major', 'minor'] },
  units: { ...IN_SECTORS, timeUnit: 'ns' },
  fits: (fields) =>
    fields.length >= 9 &&
    looksLike('nn', fields) &&
    looksLike('nnonn.', fields.slice(-6)) &&
    numberOf(fields[fields.length - 3]) <= LARGEST_MAJOR,
  objectionTo: (fields) =>
    /^[\da-f]{4,}$/i.test(fields[fields.length - 1]) ? null : 'the last column holds no MD5 sum',
  hasUptimes: true,
  looseColumn: 2,
};

const cloudphysics: TableFormat = {
  name: 'cloudphysics',
  title: 'CloudPhysics CSV',
  names: ['version', 'time', 'op', 'size', 'lbn'],
  roles: { time: 'time', op: 'op', offset: 'lbn', size: 'size', device: [] },
  units: { offsetUnit: SECTOR_BYTES, sizeUnit: 1 },
  fits: (fields) =>
    fields.length === 5 &&
    looksLike('fn.nn', fields) &&
    /^(28|2a)$/i.test(fields[2]) &&
    Number(fields[4]) > 1,
  guess: ({ time }) => ({
    timeUnit:
      parseFloat(time[0]) >= UNIX_SECONDS[1] || (time.length > 20 && medianStep(time) >= 50)
        ? ['us', 'they are too large, or too far apart, for seconds']
        : ['s', 'they are small and close together'],
  }),
  hasScsiOpcodes: true,
};

/** MQSim reads the same columns. */
export const disksim: TableFormat = {
  name: 'disksim',
  title: 'DiskSim or MQSim',
  names: ['time', 'devno', 'blkno', 'bcount', 'flags'],
  roles: { time: 'time', op: 'flags', offset: 'blkno', size: 'bcount', device: ['devno'] },
  units: { readFlag: 1 },
  fits: (fields) => fields.length === 5 && looksLike('nnnnf', fields),
  guess({ time, offset, size }) {
    const unit = guessAddressUnit([...offset, ...size]);
    // Enough rows can show that the two differ.
    const apart = guessAddressUnits({ name: '', values: offset }, { name: '', values: size });
    const differ = new Set(offset).size >= 6 && apart.offsetUnit[0] !== apart.sizeUnit[0];
    const hasFractions = time.some((text) => /[.,]\d*[1-9]/.test(text) && !/e\+?\d/i.test(text));
    return {
      ...(differ ? apart : { offsetUnit: unit, sizeUnit: unit }),
      timeUnit: hasFractions
        ? ['ms', 'they have decimals, as DiskSim’s do']
        : medianStep([...new Set(time)]) >= 1000
          ? ['ns', 'they are whole numbers far apart, as MQSim’s are']
          : ['ms', 'they are too close together for nanoseconds'],
    };
  },
};

/** The first that fits is taken. */
export const TABLE_FORMATS = [msr, spc, alibaba, tencent, systor, fiu, cloudphysics, disksim];
