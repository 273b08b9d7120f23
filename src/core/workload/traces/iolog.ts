// fio's iolog. Version 2 has lines of FILE ACTION [OFFSET LENGTH], in bytes, and its only notion of time is
// the wait action. Version 3 puts a timestamp in microseconds first.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import { wholeNumber } from './fields.ts';
import type { TextFormat } from './format.ts';
import { SKIPPED_TEXT } from './reading.ts';
import { MAX_TITLE_LINES } from './table.ts';

const ACTIONS = new Map<string, Operation | 'wait' | 'file'>([
  ['read', 'read'],
  ['write', 'write'],
  ['trim', 'discard'],
  ['sync', 'flush'],
  ['datasync', 'flush'],
  ['sync_file_range', 'flush'],
  ['wait', 'wait'],
  ['add', 'file'],
  ['open', 'file'],
  ['close', 'file'],
]);

function iolog(version: 2 | 3): TextFormat {
  const header = new RegExp(`^fio\\s+version\\s+${version}\\s+iolog$`, 'i');
  return {
    name: `iolog${version}`,
    title: `fio iolog version ${version}`,
    isAboveDisk: true,
    hasManyDevices: true,
    fits: (sample) => sample.slice(0, MAX_TITLE_LINES + 1).some(({ text }) => header.test(text)),
    open(sample, reading) {
      const headerLine = sample.find(({ text }) => header.test(text))?.number ?? 0;
      let timeUs = 0;
      return ({ text, number: place }, rows) => {
        if (place < headerLine || text.startsWith('#')) return reading.tally(SKIPPED_TEXT, place);
        if (header.test(text)) return;
        const fields = text.trim().split(/\s+/);
        if (version === 3) timeUs = reading.stopwatch.ofText(fields.splice(0, 1)[0], 1);
        // fio writes a name with spaces as it is.
        const at = Math.max(
          1,
          fields.findLastIndex((word) => ACTIONS.has(word.toLowerCase())),
        );
        const [word = '', ...numbers] = fields.slice(at);
        const operation = ACTIONS.get(word.toLowerCase());
        if (!operation)
          throw new InputError(
            `the action is ${quote(word)}, which is none of ${[...ACTIONS.keys()].join(', ')}`,
          );
        if (operation === 'file') return;
        if (operation === 'wait') return void (timeUs += wholeNumber(numbers.at(0) ?? '', 'time to wait'));
        const hasRange = operation !== 'flush';
        if (hasRange && numbers.length !== 2)
          throw new InputError(`${word} must be followed by an offset and a length`);
        rows.push({
          operation,
          offsetBytes: hasRange ? wholeNumber(numbers[0], 'offset') : 0,
          lengthBytes: hasRange ? wholeNumber(numbers[1], 'length') : 0,
          timeUs,
          device: at === 1 ? fields[0] : fields.slice(0, at).join(' '),
          place,
        });
      };
    },
  };
}

export const iolog2 = iolog(2);
export const iolog3 = iolog(3);
