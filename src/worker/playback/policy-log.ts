// What a user's policy has said: its console.log lines, its pauses, and the times that it was overruled.
//
// A run is deterministic, so a line is the same each time that the run passes it. The log therefore keeps its lines
// through a rewind, and hears each only once. It holds one unbroken stretch of the run, and starts another when the
// run jumps out of that.

import type { PolicyEvent } from '../../core/base/events.ts';

const MOST_LINES = 5000;
const MOST_MARKS = 600;
const LONGEST_MARK = 100;

export interface LogLine extends PolicyEvent {
  /** The one just before it was said. */
  moment: number;
  /** How many lines that move had before it. */
  index: number;
  request: number;
}

type Mark = Pick<LogLine, 'moment' | 'request' | 'text'>;

export interface LogView {
  /** Those around the present, oldest first. */
  lines: LogLine[];
  /** How many of the lines that are kept have the text that is looked for. */
  matches: number;
  /** Lines before this request are not kept. */
  firstRequest: number;
}

export class PolicyLog {
  private lines: LogLine[] = [];
  /** The stretch starts here. The moves from there up to `heardUntil` have been heard. */
  private start = { moment: 0, request: 0 };
  private heardUntil = 0;
  private last: Pick<LogLine, 'moment' | 'index'> | null = null;
  /** For the timeline: the first line in each cell of `stride` requests, over the whole branch. */
  private cells = new Map<number, Mark>();
  private stride = 1;

  /** Returns how many lines that move had before it. */
  add(event: PolicyEvent, moment: number, request: number): number {
    const index = this.last?.moment === moment ? this.last.index + 1 : 0;
    this.last = { moment, index };
    if (moment < this.heardUntil) return index;
    const { type, hook, text } = event;
    if (this.lines.push({ type, hook, text, moment, index, request }) > MOST_LINES) {
      this.lines.splice(0, MOST_LINES / 5);
      this.start = { moment: this.lines[0].moment + 1, request: this.lines[0].request };
    }
    this.mark({
      moment,
      request,
      text: text.length > LONGEST_MARK ? `${text.slice(0, LONGEST_MARK)}…` : text,
    });
    return index;
  }

  private mark(mark: Mark): void {
    const cell = Math.floor(mark.request / this.stride);
    if (mark.moment < (this.cells.get(cell)?.moment ?? Infinity)) this.cells.set(cell, mark);
    if (this.cells.size <= MOST_MARKS) return;
    const marks = [...this.cells.values()];
    this.cells.clear();
    this.stride *= 2;
    for (const each of marks) this.mark(each);
  }

  /** The run has come to the moment `from`, and goes on at `to`. A move that failed has said its lines too. */
  jump(from: number, to: { moment: number; request: number }): void {
    this.last = null;
    this.heardUntil = Math.max(this.heardUntil, from, (this.lines.at(-1)?.moment ?? -1) + 1);
    if (to.moment >= this.start.moment && to.moment <= this.heardUntil) return;
    [this.lines, this.start, this.heardUntil] = [[], to, to.moment];
  }

  /** From this moment on, the run has another future. */
  fork(moment: number): void {
    this.lines = this.lines.filter((line) => line.moment < moment);
    this.cells = new Map([...this.cells].filter(([, mark]) => mark.moment < moment));
    this.heardUntil = Math.min(this.heardUntil, moment);
  }

  get marks(): Float64Array {
    return Float64Array.from(this.cells.values(), ({ request }) => request).sort();
  }

  /** What was said at each of the marks. */
  get markTexts(): string[] {
    return [...this.cells.values()].sort((a, b) => a.request - b.request).map(({ text }) => text);
  }

  /** At most `count` lines, a quarter of them ahead of the moment if there are so many. */
  view(moment: number, filter: string, count: number): LogView {
    const wanted = filter.trim().toLowerCase();
    const found = wanted
      ? this.lines.filter(({ hook, text }) => `${hook} ${text}`.toLowerCase().includes(wanted))
      : this.lines;
    const present = found.findLastIndex((line) => line.moment < moment) + 1;
    const end = Math.min(found.length, Math.max(count, present + Math.ceil(count / 4)));
    return {
      lines: found.slice(Math.max(0, end - count), end),
      matches: found.length,
      firstRequest: this.start.request,
    };
  }
}
