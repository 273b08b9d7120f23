// A drive's own decisions: which band leaves its persistent cache next, and which queued command is served next.

import type { MergeRound, QueueRound } from '../base/policy-interface.ts';

/** Only the band at the tail of a circular log frees space in it. */
export function oldestFirst(round: MergeRound): void {
  for (const band of round.explain ? round.candidates : []) round.explain?.(band, round.age[band]);
  round.take(round.oldest);
}

/** The command with the lowest rank is served, and the earliest of those that tie. */
function lowest(rankOf: (round: QueueRound, command: number) => number): (round: QueueRound) => void {
  return (round) => {
    let best = round.candidates[0];
    for (const command of round.candidates) {
      round.explain?.(command, rankOf(round, command));
      if (rankOf(round, command) < rankOf(round, best)) best = command;
    }
    round.take(best);
  };
}

export const schedulers = {
  arrival: lowest((_round, command) => command),
  elevator: lowest((round, command) => round.sectorsAhead[command]),
  nearest: lowest((round, command) => round.reachUs[command] - round.ageing * round.waitedUs[command]),
};
