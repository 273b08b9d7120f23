// How much work all policies have done so far. It is counted in steps and not in time, so it is the same on any machine.
// A host that has a budget for a whole run reads it before the run, and then as the run goes on.

/** QuickJS reports after this many calls and turns of a loop. */
export const STEPS_A_TICK = 10_000;

export const policyMeter = { ticks: 0 };
