// Two kinds of failure. Bad input is an InputError, whose message is written for the user.
// A broken invariant is a failed assertion: a fault in the simulator.

export class InputError extends Error {
  override name = 'InputError';
}

export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) throw new Error(`Broken invariant: ${invariant}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a piece of the user's input for a message: short, on one line, with control characters escaped. */
export function quote(input: unknown): string {
  const text = typeof input === 'string' ? input : String(JSON.stringify(input));
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
