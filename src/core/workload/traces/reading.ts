// What the readers of one trace's files share: the options, the origin of time, and the account of all that
// was assumed, adjusted or left out.

import { InputError } from '../../base/errors.ts';
import { plural } from '../../base/units.ts';
import { ACTIONS, type Action, type Role, type TraceOptions, type Units } from './options.ts';
import { Stopwatch } from './timestamps.ts';

/** How a file of columns was understood. */
export interface TableLayout extends Partial<Units> {
  names: string[];
  /** The first rows, as they stand in the file. */
  cells: string[][];
  /** From 0. Only a device may take several. */
  columns: Partial<Record<Role, number[]>>;
  /** The units that the file does not settle. */
  assumed: (keyof Units)[];
}

/** A better kind of event than the one being counted has turned up, so the reading starts again. */
export class BetterAction extends Error {
  constructor(readonly action: Action) {
    super();
  }
}

export class Reading {
  readonly stopwatch = new Stopwatch();
  layout: TableLayout | null = null;
  /** What places are counted in. */
  placeName: 'line' | 'record' = 'line';
  /** The file being read, if there are several. */
  fileName = '';
  hasActions = false;
  private readonly remarks = new Set<string>();
  private readonly tallies = new Map<string, { count: number; first: string }>();

  constructor(
    readonly options: TraceOptions,
    readonly action: Action,
  ) {}

  remark(text: string): void {
    this.remarks.add(text);
  }

  /** Counts the rows that met the same fate. */
  tally(what: string, place: number, cause: string = ''): void {
    const tally = this.tallies.get(what);
    if (tally) tally.count++;
    else this.tallies.set(what, { count: 1, first: this.spell(place) + (cause && ` (${cause})`) });
  }

  private spell(place: number): string {
    return `${this.placeName} ${place}${this.fileName && ` of ${this.fileName}`}`;
  }

  /** Ends the reading with the row's place and the cause, unless the user has said to go on. */
  reject(error: unknown, place: number): void {
    if (!(error instanceof InputError)) throw error;
    if (!this.options.skipBadRows) throw new BadRow(`${this.spell(place)}: ${error.message}`);
    this.tally('Skipped as unreadable', place, error.message);
  }

  /** Whether this is the kind of event that stands for a request. A request shows up once for each kind. */
  counts(letter: string, place: number): boolean {
    this.hasActions = true;
    if (letter === this.action) return true;
    const better = ACTIONS.slice(0, ACTIONS.indexOf(this.action)).find((action) => action === letter);
    if (better && !this.options.action) throw new BetterAction(better);
    this.tally('Passed over as events of other kinds', place);
    return false;
  }

  notes(): string[] {
    const action = { Q: 'queued', D: 'dispatched', C: 'completed' }[this.action];
    const tallies = [...this.tallies].map(
      ([what, { count, first }]) => `${what}: ${plural(count, this.placeName)}, from ${first}.`,
    );
    return [
      ...(this.hasActions ? [`Requests are counted as they were ${action} (${this.action}).`] : []),
      ...(this.options.action && !this.hasActions
        ? ['No column holds block events, so the choice of an action has no effect.']
        : []),
      ...this.remarks,
      ...tallies,
    ];
  }
}

/** One row is at fault, and the rest of the file may be sound. */
export class BadRow extends InputError {}

export const SKIPPED_TEXT = 'Skipped as a title or a comment';
export const SKIPPED_COMMAND = 'Skipped as commands that are no read, write, discard or flush';
