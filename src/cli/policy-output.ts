// What a policy says while it runs goes to standard error, so the report on standard output stays as it is.

import { formatCount } from '../core/base/units.ts';
import type { Simulation } from '../core/run/simulation.ts';
import { note, warn } from './program.ts';

const MOST_LINES = 10_000;

/** A policy cannot move the terminal's cursor, or pass a line off as another's. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) =>
    JSON.stringify(char)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );
}

export function printPolicyOutput(simulation: Simulation): void {
  const overruled = new Set<string>();
  let lines = 0;
  simulation.world.onPolicy = ({ type, hook, text }) => {
    const where = `request ${simulation.host.requests + Number(simulation.isServing)}, ${hook}`;
    if (type === 'policy-overruled') {
      if (!overruled.has(hook)) warn(`${where} was overruled, and may be again: ${text}`);
      overruled.add(hook);
    } else if (++lines <= MOST_LINES) {
      process.stderr.write(`${where}${type === 'policy-paused' ? ' would pause' : ''}: ${printable(text)}\n`);
    } else if (lines === MOST_LINES + 1) {
      note(`the policy has printed ${formatCount(MOST_LINES)} lines, and the rest are left out`);
    }
  };
}
