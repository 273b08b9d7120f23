// The words of a console line.

import { InputError, quote } from '../base/errors.ts';

/** Quotes keep spaces in a word. Within double ones, a backslash escapes as in JSON. A # starts a comment. */
export function wordsOf(line: string): Words {
  const words: string[] = [];
  for (const { 0: token } of line.matchAll(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"'#>])+|>>?|[#"']/gs)) {
    if (token === '#') break;
    if (token === '"' || token === "'") throw new InputError(`a ${token} is never closed`);
    words.push(token.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/gs, unquote));
  }
  return new Words(words);
}

function unquote(quoted: string): string {
  try {
    return quoted.startsWith("'") ? quoted.slice(1, -1) : (JSON.parse(quoted) as string);
  } catch {
    throw new InputError(`${quote(quoted)} has an escape that JSON does not have`);
  }
}

export class Words {
  constructor(private readonly words: string[]) {}

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  take(name: string): string {
    const word = this.words.shift();
    if (word === undefined) throw new InputError(`${name} is missing`);
    return word;
  }

  /** The words before the last of these that another follows, so that the text may hold them in quotes. */
  takeUntil(ends: string[]): string[] {
    const at = this.words.slice(0, -1).findLastIndex((word) => ends.includes(word));
    return this.words.splice(
      0,
      at >= 0 ? at : this.words.length - Number(ends.includes(this.words.at(-1) ?? '')),
    );
  }

  /** Takes the next word if it is this one. */
  accept(word: string): boolean {
    return this.words.at(0)?.toLowerCase() === word && this.words.shift() !== undefined;
  }

  /** Decimal, or hexadecimal as in a zone report. */
  number(name: string, least: number = 0): number {
    const word = this.take(name);
    const value = /^(\d+|0x[\da-f]+)$/i.test(word) ? Number(word) : NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InputError(`${name} must be a whole number from ${least}, and is ${quote(word)}`);
  }

  oneOf<const Choice extends string>(name: string, choices: readonly Choice[]): Choice {
    const word = this.take(name);
    const found = choices.find((choice) => choice === word.toLowerCase());
    if (found) return found;
    throw new InputError(`${quote(word)} is none of ${choices.join(', ')}`);
  }

  rest(): string {
    return this.words.splice(0).join(' ');
  }

  end(): void {
    if (!this.isEmpty) throw new InputError(`${quote(this.rest())} is too much`);
  }
}
