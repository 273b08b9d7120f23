// The power supply. It can be set to fail just before any device write; the write then does not happen.
// A single write is taken to be all or nothing.

export interface Power {
  deviceWrites: number;
  /** The power fails when this many writes have been made, before the next one. */
  cutAfterWrites: number;
}

/** Unwinds whatever was being done. The simulation catches it. */
export class PowerCut extends Error {
  override name = 'PowerCut';
}

export function drawPower(power: Power): void {
  if (power.deviceWrites >= power.cutAfterWrites) throw new PowerCut();
  power.deviceWrites++;
}

/** What the user is told of a command that a cut ends. */
export const CUT_SHORT = 'the power was cut before this ended';
