// A spreadsheet saves a cell that has a line break in it between quotes, over several lines. This joins them.

import type { Line } from '../../base/text.ts';

/** A quote that is still open after this many lines is taken for a slip. */
const MOST_LINES = 20;
const OPENS_CELL = /(^|[,;\t|]) *"([^"]|"")*$/;
const CLOSES_CELL = /^([^"]|"")*"\s*($|[,;\t|])/;

function hasOddQuotes(text: string): boolean {
  return text.includes('"') && text.split('"').length % 2 === 0;
}

export class QuotedLines {
  private held: Line[] = [];

  /** `onJoined` is told the number of each line that becomes a part of the one before it. */
  constructor(
    private readonly onLine: (line: Line) => void,
    private readonly onJoined: (number: number) => void,
  ) {}

  push(line: Line): void {
    const { held } = this;
    if (held.length === 0) {
      if (hasOddQuotes(line.text) && OPENS_CELL.test(line.text)) held.push(line);
      else this.onLine(line);
      return;
    }
    const isInside = !line.text.replaceAll('""', '').includes('"');
    if (held.length === MOST_LINES || !(isInside || CLOSES_CELL.test(line.text))) {
      this.finish();
      return this.push(line);
    }
    held.push(line);
    if (!hasOddQuotes(line.text)) return;
    this.held = [];
    for (const { number } of held.slice(1)) this.onJoined(number);
    this.onLine({ text: held.map(({ text }) => text).join(' '), number: held[0].number });
  }

  /** Lets go, one by one, of lines whose quote was never closed. */
  finish(): void {
    for (const line of this.held.splice(0)) this.onLine(line);
  }
}
