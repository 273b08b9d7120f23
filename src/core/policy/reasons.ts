// Collects why a round went as it did. It exists only while the debugger asks.

import type { Candidate, Choice } from '../base/details.ts';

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
}
