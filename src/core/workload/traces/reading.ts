// What the readers of one trace's files share: the options, the origin of time, and the account of all that
// was assumed, adjusted or left out.

import { InputError } from '../../base/errors.ts';
import { plural } from '../../base/units.ts';
import { MAX_TRACE_DEVICES } from '../limits.ts';
import { noteOfDoubt, type Answer, type Doubt } from './doubts.ts';
import { ACTIONS, type Action, type Role, type TraceOptions, type Units } from './options.ts';
import { Processes } from './processes.ts';
import { Stopwatch } from './timestamps.ts';

/** How a file of columns was understood. */
export interface TableLayout extends Partial<Units> {
  names: string[];
  /** The first rows, as they stand in the file. */
  cells: string[][];
  /** From 0. Only a device and the flags may take several. */
  columns: Partial<Record<Role, number[]>>;
  /** The units that the file does not settle. */
  assumed: (keyof Units)[];
  /** Its format has op codes of its own, so `readFlag` has no effect. */
  hasOwnOps?: boolean;
  /** For a table that was refused: the roles that its values suggest. */
  likelyColumns?: TraceOptions['columns'];
}

/** The kind of event that stands for a request: in general, and on the devices that have none of that kind. */
export interface Counted {
  action: Action;
  others: ReadonlyMap<string, Action>;
}

/** Other events than the ones being counted turn out to be the right ones, so the reading starts again. */
export class BetterAction extends Error {
  constructor(readonly counted: Counted) {
    super();
  }
}

const DISPATCHERS =
  'A D event names the process that passed the request to the driver, which is not always the one that sent it.';
const COMPLETERS =
  'A C event names whichever process was running when the request ended, so that process is not used.';

export class Reading {
  readonly stopwatch = new Stopwatch();
  readonly processes = new Processes();
  readonly doubts: Doubt[] = [];
  layout: TableLayout | null = null;
  /** What places are counted in. */
  placeName: 'line' | 'record' = 'line';
  /** The file being read, if there are several. */
  fileName = '';
  hasActions = false;
  /** In seconds from midnight, in a trace with times of day. */
  firstTimeOfDay: number | null = null;
  /** For each device, the place in ACTIONS of the best kind of event that it has. */
  private readonly bestOf = new Map<string, number>();
  private readonly remarks = new Set<string>();
  private readonly tallies = new Map<string, { count: number; first: string }>();

  constructor(
    readonly options: TraceOptions,
    readonly counted: Counted,
  ) {}

  remark(text: string): void {
    this.remarks.add(text);
  }

  /** For a reading that may well be wrong. Its note comes before all others. */
  doubt(text: string, ...answers: Answer[]): void {
    if (!this.doubts.some((doubt) => doubt.text === text)) this.doubts.push({ text, answers });
  }

  hasDoubtOn(option: keyof TraceOptions): boolean {
    return this.doubts.some(({ answers }) => answers.some(({ options }) => option in options));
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
  counts(letter: string, place: number, device: string): boolean {
    const { action, others } = this.counted;
    const rank = (ACTIONS as readonly string[]).indexOf(letter);
    this.hasActions = true;
    if (rank >= 0 && rank < (this.bestOf.get(device) ?? Infinity) && this.bestOf.size <= MAX_TRACE_DEVICES)
      this.bestOf.set(device, rank);
    if (letter === (others.get(device) ?? action)) return true;
    if (rank >= 0 && rank < ACTIONS.indexOf(action) && !this.options.action)
      throw new BetterAction({ action: ACTIONS[rank], others });
    this.tally('Passed over as events of other kinds', place);
    return false;
  }

  /** Whether an event of this kind names the process that sent its request. */
  namesSender(letter: string): boolean {
    if (letter === 'D') this.remark(DISPATCHERS);
    else if (letter === 'C') this.remark(COMPLETERS);
    return letter !== 'C';
  }

  /** At the end. A device that has only lesser kinds of event is counted by the best of those. */
  checkDevices(): void {
    const { action, others } = this.counted;
    const lesser = [...this.bestOf].filter(([, rank]) => rank > ACTIONS.indexOf(action));
    if (lesser.length > others.size && !this.options.action)
      throw new BetterAction({
        action,
        others: new Map(lesser.map(([device, rank]) => [device, ACTIONS[rank]])),
      });
    for (const [device, rank] of lesser)
      this.remark(
        `Device ${device} has no ${action} events, so ${this.options.action ? 'it is left out' : `its ${ACTIONS[rank]} events are counted`}.`,
      );
  }

  notes(): string[] {
    const action = { Q: 'queued', D: 'dispatched', C: 'completed' }[this.counted.action];
    const tallies = [...this.tallies].map(
      ([what, { count, first }]) => `${what}: ${plural(count, this.placeName)}, from ${first}.`,
    );
    return [
      ...this.doubts.map(noteOfDoubt),
      ...(this.hasActions ? [`Requests are counted as they were ${action} (${this.counted.action}).`] : []),
      ...(this.options.action && !this.hasActions
        ? ['No column holds block events, so the choice of an action has no effect.']
        : []),
      ...this.remarks,
      ...this.processes.notes(),
      ...tallies,
    ];
  }
}

/** One row is at fault, and the rest of the file may be sound. */
export class BadRow extends InputError {}

export const SKIPPED_TEXT = 'Skipped as a title or a comment';
export const SKIPPED_HEADER = 'Skipped as a repeated header';
export const SKIPPED_COMMAND = 'Skipped as commands that are no read, write, discard or flush';
