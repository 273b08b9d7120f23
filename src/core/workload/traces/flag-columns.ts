// A request's flags in a table, apart from its op. A column either lists them, as in `WSM` or `REQ_SYNC|REQ_FUA`,
// or is named after one flag and says yes or no.

import { InputError, quote } from '../../base/errors.ts';
import { IoFlag } from '../workload.ts';
import { flagsOfLetters } from './block-events.ts';
import { normalName } from './column-names.ts';

const WORDS: [RegExp, number][] = [
  [/^sync(hronous)?$/, IoFlag.Sync],
  [/^async(hronous)?$/, IoFlag.Async],
  [/^meta(data)?$/, IoFlag.Metadata],
  [/^(readahead|rahead|ahead)$/, IoFlag.ReadAhead],
  [/^(fua|forceunitaccess)$/, IoFlag.Fua],
];
const LIST_NAME = /^(rwbs|(io|op|req|request|cmd|bio)?flags?)$/;
/** RWBS, with or without its op. */
const LETTERS = /^(?:F?[RWDN])?([FASM]*)$/;
/** Its bits differ from one tool or kernel to the next. */
const BIT_MASK = /^(0x[\da-f]+|[1-9]\d*)$/i;
const YES = /^(1([.,]0+)?|true|yes|y)$/i;
const NO = /^(0([.,]0+)?|false|no|n)$/i;

function flagOfWord(word: string): number {
  const name = normalName(word).replace(/^(is|req)/, '');
  return WORDS.find(([pattern]) => pattern.test(name))?.[1] ?? 0;
}

/** Words for other flags are passed over. A list that does not say "sync" means an asynchronous request. */
function flagsOfList(text: string): number {
  const letters = LETTERS.exec(text.toUpperCase());
  if (letters) return flagsOfLetters(letters[1]);
  const words = text.replace(/read[ -]ahead/i, 'readahead').split(/[^a-z]+/i);
  const flags = words.reduce((sum, word) => sum | flagOfWord(word), 0);
  return flags & IoFlag.Sync ? flags : flags | IoFlag.Async;
}

/** `values` are the column's first ones. */
export function holdsFlags(name: string, values: string[]): boolean {
  if (flagOfWord(name)) return values.every((text) => text === '' || YES.test(text) || NO.test(text));
  if (!LIST_NAME.test(normalName(name)) || values.some((text) => BIT_MASK.test(text))) return false;
  return normalName(name) === 'rwbs' || values.some((text) => flagsOfList(text) !== IoFlag.Async);
}

/** Gives the IoFlags of a field in the column of that name. */
export function flagReaderOf(name: string): (text: string) => number {
  const flag = flagOfWord(name);
  if (!flag)
    return (text) => {
      if (!BIT_MASK.test(text)) return flagsOfList(text);
      throw new InputError(
        `the flags are ${quote(text)}; they must be letters such as WSM, or words such as sync and fua`,
      );
    };
  const otherwise = flag === IoFlag.Sync ? IoFlag.Async : flag === IoFlag.Async ? IoFlag.Sync : 0;
  return (text) => {
    if (YES.test(text)) return flag;
    if (NO.test(text)) return otherwise;
    if (text === '') return 0;
    throw new InputError(`${quote(name)} is ${quote(text)}, which is none of 1, 0, true, false, yes, no`);
  };
}
