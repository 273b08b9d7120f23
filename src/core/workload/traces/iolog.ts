// fio's iolog. Version 2 has lines of FILE ACTION [OFFSET LENGTH], in bytes, and its only notion of time is
// the wait action. Version 3 puts a timestamp in microseconds first.

import type { Operation } from '../../base/events.ts';
import { expectFields, lookUp, wholeNumber } from './fields.ts';
import type { LineReader, Row, TraceFormat } from './format.ts';

const ACTIONS = new Map<string, Operation | 'wait' | 'file'>([
  ['read', 'read'],
  ['write', 'write'],
  ['trim', 'discard'],
  ['sync', 'flush'],
  ['datasync', 'flush'],
  ['wait', 'wait'],
  ['add', 'file'],
  ['open', 'file'],
  ['close', 'file'],
]);

function iolog(version: 2 | 3): TraceFormat {
  const header = new RegExp(`^fio\\s+version\\s+${version}\\s+iolog$`, 'i');

  function open(firstLine: string): LineReader | null {
    if (!header.test(firstLine)) return null;
    let timeUs = 0;

    function read(line: string): Row | null {
      if (header.test(line)) return null;
      const fields = line.split(/\s+/);
      if (version === 3) timeUs = wholeNumber(fields.splice(0, 1)[0], 'timestamp');
      expectFields(fields, ['file', 'action'], 4);
      const action = lookUp(ACTIONS, fields[1], 'action');
      if (action === 'file') return null;
      if (action === 'flush')
        return { operation: action, offsetBytes: 0, lengthBytes: 0, timeUs, device: fields[0] };
      if (action === 'wait') {
        timeUs += wholeNumber(fields.at(2) ?? '', 'time to wait');
        return null;
      }
      expectFields(fields, ['file', 'action', 'offset', 'length']);
      const [offsetBytes, lengthBytes] = [wholeNumber(fields[2], 'offset'), wholeNumber(fields[3], 'length')];
      return { operation: action, offsetBytes, lengthBytes, timeUs, device: fields[0] };
    }
    return { read };
  }
  return { name: `iolog${version}`, title: `fio iolog version ${version}`, open };
}

export const iolog2 = iolog(2);
export const iolog3 = iolog(3);
