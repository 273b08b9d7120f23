// Event Tracing for Windows, as xperf dumps it. Each line is an event. A header, between BeginHeader and EndHeader,
// gives the columns of each kind of event, and these differ from one version of Windows to the next.

import { InputError } from '../../base/errors.ts';
import { normalName } from './column-names.ts';
import { splitterOf } from './fields.ts';
import { IN_BYTES } from './table-formats.ts';
import { separatorOf, SKIPPED_EVENT, type ToolFormat } from './tool-table.ts';

const DISK_EVENT = /^["\s]*Disk(Read|Write)["\s]*[,;\t|]/i;
const DISK_ROW = /^["\s]*Disk(Read|Write)["\s]*[,;\t|]["\s]*(\d+|TimeStamp)\b.*\(\s*(-?\d+|PID)\)/i;
const PROCESS = /^(.*?)\s*\(\s*(-?\d+)\s*\)$/;
const TAKEN = ['TimeStamp', 'Process Name ( PID)', 'ByteOffset', 'IOSize', 'DiskNum', 'IrpFlags', 'FileName'];
const NAMES = [
  'Event',
  'TimeStamp',
  'Process Name',
  'PID',
  'ByteOffset',
  'IOSize',
  'DiskNum',
  'Flags',
  'FileName',
];

const IrpFlag = { Paging: 0x2, SynchronousApi: 0x4, SynchronousPaging: 0x40 };
/** NTFS's own files. */
const METADATA = /\\\$(Mft|MftMirr|LogFile|Bitmap|Secure|Extend)\b|\$(I30|INDEX_ALLOCATION)/i;

/** As RWBS's letters. */
function flagsOf(irpFlags: number, file: string): string {
  const isSync =
    irpFlags & IrpFlag.SynchronousApi || (irpFlags & IrpFlag.Paging && irpFlags & IrpFlag.SynchronousPaging);
  return (isSync ? 'S' : '') + (file.includes('$') && METADATA.test(file) ? 'M' : '');
}

function columnsOfHeader(fields: string[]): number[] {
  const columns = TAKEN.map((name) => fields.map(normalName).indexOf(normalName(name)));
  const missing = ['ByteOffset', 'IOSize'].filter((name) => columns[TAKEN.indexOf(name)] < 0);
  if (missing.length > 0)
    throw new InputError(`the header of ${fields[0]} has no ${missing.join(' and no ')}`);
  return columns;
}

/** Without a header the columns are counted from IrpPtr, which is the first one in hex. */
function columnsOfRow(fields: string[]): number[] {
  const irp = fields.findIndex((text) => /^0x/i.test(text));
  if (irp < 0) throw new InputError(`no header gives the columns of ${fields[0]}`);
  return [1, 2, irp + 1, irp + 2, irp + 4, irp + 5, fields.length - 1];
}

export const etw: ToolFormat = {
  name: 'etw',
  title: 'xperf’s dump of ETW',
  hasSureTimes: true,
  layoutOf(sample) {
    const begin = sample.find(({ text }) => /^"?BeginHeader\W*$/i.test(text));
    const first = sample.find(({ text }) => DISK_ROW.test(text));
    if (!begin && !first) return null;
    const separator = separatorOf(
      (first ?? sample.find(({ text }) => /TimeStamp/i.test(text)))?.text ?? ',,,',
    );
    const split = splitterOf(separator);
    const headers = new Map<string, number[]>();
    const hasHeader = begin !== undefined || /TimeStamp/i.test(first?.text ?? '');
    return {
      // The header's lines are read as they come, so none is named here.
      header: hasHeader ? { text: '', number: 0 } : null,
      separator,
      names: NAMES,
      roles: {
        time: 'TimeStamp',
        op: 'Event',
        offset: 'ByteOffset',
        size: 'IOSize',
        device: ['DiskNum'],
        process: 'PID',
        flags: 'Flags',
      },
      units: { ...IN_BYTES, timeUnit: 'us' },
      fieldsOf(text) {
        if (!DISK_EVENT.test(text))
          return /^"?(Begin|End)Header|TimeStamp"?\s*[,;\t|]/i.test(text) ? '' : SKIPPED_EVENT;
        const fields = split(text);
        const event = fields[0].toLowerCase();
        if (!/^\d/.test(fields[1] ?? '0') && fields.some((name) => /^timestamp$/i.test(name)))
          return (headers.set(event, columnsOfHeader(fields)), '');
        const known = headers.get(event) ?? headers.values().next().value;
        // A process's name may hold commas, and has no quotes.
        const at = known?.[1] ?? 2;
        const extra = at < 0 ? 0 : fields.slice(at, at + 4).findIndex((part) => PROCESS.test(part));
        if (extra > 0) fields.splice(at, extra + 1, fields.slice(at, at + extra + 1).join(', '));
        const columns = known ?? columnsOfRow(fields);
        const needed = Math.max(...columns.slice(0, 5)) + 1;
        if (fields.length < needed)
          throw new InputError(`it has ${fields.length} fields where ${needed} are expected`);
        const [time, process, offset, size, disk, irpFlags, file] = columns.map(
          (column) => fields[column] ?? '',
        );
        const [, name = process, pid = ''] = PROCESS.exec(process) ?? [];
        return [fields[0], time, name, pid, offset, size, disk, flagsOf(Number(irpFlags), file), file];
      },
    };
  },
};
