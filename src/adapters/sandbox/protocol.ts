// How the host and the code in guest/ talk. They share one array of numbers, the box. The host writes a call's facts into it.
// The guest asks for anything else by writing a request there and calling the host's one function.

/** Places in the box, after those of the hook's members. A method's arguments are B, C and D. */
export const Slot = {
  Request: 54,
  A: 55,
  B: 56,
  C: 57,
  D: 58,
  Count: 59,
  Result: 60,
  Outcome: 61,
  IsExplaining: 62,
  IsHeard: 63,
} as const;
export const BOX_SLOTS = 64;

export const Op = {
  /** Entry B of array A, with the value C. */
  Get: 0,
  Set: 1,
  Fill: 2,
  Length: 3,
  /** Member A of the hook's object. */
  Member: 4,
  Random: 5,
  Seconds: 6,
  IsLate: 7,
  Load: 8,
  /** The first candidate with the lowest value of B times column A. */
  Extreme: 9,
  // These come with JSON.
  Store: 10,
  Log: 11,
  Pause: 12,
  Explain: 13,
  Missing: 14,
  /** The hook has returned something that is no answer. */
  Misfit: 15,
} as const;

/** The outcome of a request, or at last of the call. */
export const Status = { Number: 0, Value: 1, Json: 2, Refused: 3, Returned: 4, ReturnedWord: 5 } as const;

/** Text that is JSON already. */
export class Json {
  constructor(readonly text: string) {}
}

/** Numbers that the guest gets as the bytes of a typed array. */
export class Numbers {
  constructor(
    readonly type: Float64ArrayConstructor | Int32ArrayConstructor,
    readonly values: ArrayLike<number>,
  ) {}
}

/** The host's side of one call of a hook. */
export interface Call {
  /** Named in an error, and blamed if no line of the policy is to blame. */
  readonly line: number;
  /** How many buckets, bands or blocks it is about. */
  readonly items: number;
  /** Whether it is short, and can be undone and made again. Many such calls share one wiping of the memory. */
  readonly isLight: boolean;
  /** What may explain a failure. */
  readonly hint: string | null;
  /** Undoes any earlier attempt, and writes the facts. */
  begin(box: Float64Array): void;
  /** Anything but a number, `Numbers`, `Json` or nothing is sent as JSON. It may throw an IllegalChoice. */
  serve(box: Float64Array, json: string): unknown;
}
