// Traces that storage systems publish: Google's Thesios, Meta's Tectonic, and NetApp's, which hfplayer replays.
// Each is known by its header, in any order of the columns, or else by the look of its rows.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import { normalName } from './column-names.ts';
import { numberOf, splitterOf } from './fields.ts';
import { unixUnitOf } from './guesses.ts';
import { IN_BYTES, IN_SECTORS, looksLike } from './table-formats.ts';
import {
  areMost,
  findHeader,
  nameLike,
  separatorOf,
  type ToolFormat,
  type ToolLayout,
} from './tool-table.ts';

interface System extends Omit<ToolFormat, 'layoutOf'> {
  /** The normalised names that its header must have. */
  needed: RegExp[];
  /** The columns of a row that has no header, or null if it has another look. */
  namesOfRow: (fields: string[]) => string[] | null;
  describe: (names: string[]) => Pick<ToolLayout, 'roles' | 'units' | 'operationOf'>;
  /** Throws if a row contradicts itself. */
  checker?: (names: string[]) => (fields: string[]) => void;
}

function formatOf({ needed, namesOfRow, describe, checker, ...format }: System): ToolFormat {
  return {
    ...format,
    layoutOf(sample, bare) {
      const header = findHeader(sample, (names) =>
        needed.every((pattern) => names.some((name) => pattern.test(name))),
      );
      const middle = bare[bare.length >> 1] ?? '';
      const separator = header?.separator ?? separatorOf(middle);
      const split = splitterOf(separator);
      const names =
        header?.names ??
        (areMost(bare, (text) => namesOfRow(split(text)) !== null) ? namesOfRow(split(middle)) : null);
      if (!names) return null;
      const check = checker?.(names);
      function fieldsOf(text: string): string[] | string {
        const fields = split(text);
        check?.(fields);
        return fields.length === 0 ? '' : fields;
      }
      return { header: header?.line ?? null, separator, names, ...describe(names), fieldsOf };
    },
  };
}

/** For a name that the header is known to have. */
function named(names: string[], ...patterns: RegExp[]): string {
  return nameLike(names, ...patterns) ?? '';
}

const THESIOS_NAMES =
  'filename file_offset application c_time io_zone redundancy_type op_type service_class from_flash_cache cache_hit request_io_size_bytes disk_io_size_bytes response_io_size_bytes start_time disk_time simulated_disk_start_time simulated_latency';

export const thesios = formatOf({
  name: 'thesios',
  title: 'Google’s Thesios',
  isAboveDisk: true,
  remark:
    'Every request to the server is played at the size that it asked for, also those that its cache served.',
  needed: [/^filename$/, /^fileoffset$/, /^optype$/, /^requestiosizebytes$/],
  namesOfRow: (fields) =>
    fields.length === 17 && looksLike('.n.n..o...nnnn', fields) ? THESIOS_NAMES.split(' ') : null,
  describe: (names) => ({
    roles: {
      time: nameLike(names, /^starttime$/),
      op: 'op_type',
      offset: 'file_offset',
      size: 'request_io_size_bytes',
      device: [],
      file: 'filename',
      process: nameLike(names, /^application$/),
    },
    units: { ...IN_BYTES, timeUnit: 's' },
  }),
});

/** A chunk is temporary, permanent or not initialised, and each kind has its own two numbers. */
function tectonicOperationOf(text: string): Operation | undefined {
  if (/^([125]([.,]0+)?$|get(chunkdata|_|$)|r(ead)?$)/i.test(text)) return 'read';
  if (/^([346]([.,]0+)?$|put(chunk|_|$)|w(rite)?$)/i.test(text)) return 'write';
  if (/^(\d+$|[a-z]+chunk)/i.test(text)) return undefined;
  throw new InputError(`the op is ${quote(text)}, which is none of 1 to 6, getChunkData and putChunk`);
}

function tectonicNamesOf(fields: string[]): string[] | null {
  if (fields.length >= 8 && /^(get|put)Chunk/.test(fields[7]))
    return 'op_time block_id block_id_size io_size io_offset user_name user_namespace op_name op_count host_name rs_shard_id'.split(
      ' ',
    );
  if (fields.length < 5 || fields.length > 11 || !looksLike('.nnnn', fields)) return null;
  if (unixUnitOf(fields[3]) !== 's' || !/^[1-6]$/.test(fields[4]) || numberOf(fields[2]) === 0) return null;
  // The columns after these differ from year to year.
  const names = ['block_id', 'io_offset', 'io_size', 'op_time', 'op_name'];
  return fields.map((_, i) => names[i] ?? `column ${i + 1}`);
}

export const tectonic = formatOf({
  name: 'tectonic',
  title: 'Meta’s Tectonic',
  isAboveDisk: true,
  fileNoun: 'block',
  remark: 'Each row is played once, whatever its op_count.',
  needed: [/^blockid$/, /^iooffset$/, /^iosize$/, /^op(name)?$/],
  namesOfRow: tectonicNamesOf,
  describe: (names) => ({
    roles: {
      time: nameLike(names, /^optime$/, /^time(stamp)?$/),
      op: named(names, /^opname$/, /^op$/),
      offset: 'io_offset',
      size: 'io_size',
      device: [],
      file: 'block_id',
      process: nameLike(names, /^username$/),
    },
    units: { ...IN_BYTES, timeUnit: 's' },
    operationOf: tectonicOperationOf,
  }),
});

const HFPLAYER_NAMES =
  'DUMP_OFFSET ELAPSED_USECS ELAPSED_TICKS CMD INFLIGHT_IOS TS SEQID LUN_SSID OP PHASE LBA NBLKS LATENCY_TICKS HOST_ID HOST_LUN LATENCY_USECS';

/** A name may end in its column's type, as in LBA.I. */
export const hfplayer = formatOf({
  name: 'hfplayer',
  title: 'hfplayer’s CSV (NetApp)',
  hasSureTimes: true,
  needed: [/^elapsedusecs[di]?$/, /^opi?$/, /^lbai?$/, /^nblksi?$/],
  namesOfRow: (fields) =>
    fields.length >= 12 &&
    fields.length <= 16 &&
    looksLike('nnn.nnnnfnnn', fields) &&
    /^(RD|WR)/i.test(fields[3])
      ? HFPLAYER_NAMES.split(' ')
      : null,
  describe: (names) => ({
    roles: {
      time: named(names, /^elapsedusecs/),
      op: named(names, /^opi?$/),
      offset: named(names, /^lbai?$/),
      size: named(names, /^nblks/),
      device: [nameLike(names, /^lunssid/, /^(host)?luni?$/) ?? []].flat(),
    },
    units: { ...IN_SECTORS, timeUnit: 'us' },
    operationOf(text) {
      if (!/^\d+([.,]0+)?$/.test(text))
        throw new InputError(`the OP is ${quote(text)}, which is not a number`);
      return (['read', 'write'] as const).at(numberOf(text));
    },
  }),
  checker(names) {
    const [command, op] = [/^cmds?$/, /^opi?$/].map((pattern) =>
      names.findIndex((name) => pattern.test(normalName(name))),
    );
    return (fields) => {
      if (
        fields[command]
          ?.toUpperCase()
          .startsWith(fields[op] === '0' ? 'WR' : fields[op] === '1' ? 'RD' : '\n')
      )
        throw new InputError(
          `its CMD is ${quote(fields[command])} but its OP is ${fields[op]}, and 0 is a read`,
        );
    };
  },
});
