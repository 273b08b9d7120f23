// Collects why a round went as it did. It exists only while the debugger asks.

import type { Candidate, Choice, DetailListener, Grounds } from '../base/details.ts';
import type { Question } from '../base/policy-interface.ts';

export const OWN_POLICY = 'Your policy';

/** Some of what a hook was given, by name. */
function factsIn<Given>(given: Given, names: readonly (keyof Given & string)[]): Grounds['facts'] {
  const shown = (value: unknown): number | string =>
    typeof value === 'number' || typeof value === 'string' ? value : value ? 'yes' : 'no';
  return Object.fromEntries(names.map((name) => [name, shown(given[name])]));
}

/** For a hook that returns its answer. If reasons are wanted, the question gets an `explain` that fills them in. */
export function groundsOf<Given extends Question<unknown>>(
  listener: DetailListener | undefined,
  question: Given,
  shown: readonly (keyof Given & string)[],
): Grounds | undefined {
  if (!listener?.wantsReasons) return undefined;
  const grounds = { victims: [], candidates: [], excluded: [], facts: factsIn(question, shown), parts: {} };
  question.explain = (parts) => void (grounds.parts = parts);
  return grounds;
}

export class Reasons {
  private readonly scores = new Map<number, Pick<Candidate, 'score' | 'parts'>>();
  private readonly excluded = new Map<string, number[]>();

  readonly explain = (candidate: number, score: number, parts: Record<string, number> = {}): void => {
    this.scores.set(candidate, { score, parts });
  };

  exclude(id: number, obstacle: string): void {
    if (!this.excluded.get(obstacle)?.push(id)) this.excluded.set(obstacle, [id]);
  }

  choice(
    kind: Choice['kind'],
    policy: string,
    victims: number[],
    candidates: readonly number[],
    factsOf: (id: number) => Candidate['facts'],
  ): Choice {
    return {
      kind,
      policy,
      victims,
      candidates: candidates.map((id) => ({
        id,
        score: NaN,
        parts: {},
        ...this.scores.get(id),
        facts: factsOf(id),
      })),
      excluded: [...this.excluded].map(([obstacle, ids]) => ({ obstacle, ids })),
    };
  }

  /** The same, for a round that is reported as decided. */
  grounds<Given extends { candidates: readonly number[] }>(
    round: Given,
    shown: readonly (keyof Given & string)[],
    taken: number[],
    factsOf: (id: number) => Candidate['facts'],
  ): Grounds {
    const { victims, candidates, excluded } = this.choice('band', '', taken, round.candidates, factsOf);
    return { victims, candidates, excluded, facts: factsIn(round, shown), parts: {} };
  }
}
