// A doubt is a reading that the file does not settle. It becomes a note that ends in the flags that override it,
// and in the page a question with a button for each answer.

import { SECTOR_BYTES, spellSize } from '../../base/units.ts';
import type { TraceOptions } from './options.ts';

export interface Answer {
  /** It follows "To", as in "read the sizes as sectors". */
  label: string;
  options: TraceOptions;
}

export interface Doubt {
  /** Whole sentences: what was done, and why that may be wrong. */
  text: string;
  answers: Answer[];
}

export const NAME_COLUMNS: Answer = { label: 'name the columns yourself', options: { format: 'csv' } };

/** The command line's flags for these options. */
export function spellOptions(options: TraceOptions): string {
  const spell = (name: string, value: unknown): string => {
    if (name === 'columns')
      return Object.entries(options.columns ?? {})
        .map((pair) => pair.join('='))
        .join();
    if (name === 'zoneSize') return spellSize(Number(value));
    if (!name.endsWith('Unit')) return String(value);
    return value === 1 ? 'bytes' : value === SECTOR_BYTES ? 'sectors' : String(value);
  };
  return Object.entries(options)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${spell(name, value)}`)
    .join(' ');
}

export function noteOfDoubt({ text, answers }: Doubt): string {
  return [text, ...answers.map(({ label, options }) => `To ${label}, give ${spellOptions(options)}.`)].join(
    ' ',
  );
}
