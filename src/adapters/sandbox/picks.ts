// What a policy takes in a round that chooses among candidates. The choices are checked as they are made, and
// passed on only once the call has ended well.

import { IllegalChoice } from '../../core/policy/policy.ts';

export class Picks {
  readonly taken = new Set<number>();

  constructor(
    private readonly what: string,
    private readonly wanted: number,
    private readonly obstacleOf: (id: number) => string | null,
  ) {}

  /** For a round that takes one of a list. */
  static oneOf(what: string, round: { candidates: readonly number[] }, obstacle: string): Picks {
    let [known, asked] = [null as Set<number> | null, 0];
    const has = (id: number): boolean =>
      asked++ === 0 ? round.candidates.includes(id) : (known ??= new Set(round.candidates)).has(id);
    return new Picks(what, 1, (id) => (has(id) ? null : obstacle));
  }

  obstacle(id: number = NaN): string | null {
    return this.obstacleOf(id);
  }

  canTake(id: number = NaN): boolean {
    return !this.obstacleOf(id) && !this.taken.has(id);
  }

  take(id: number = NaN): void {
    const { what, wanted, taken } = this;
    const cause = !Number.isInteger(id)
      ? 'not a whole number'
      : taken.has(id)
        ? 'taken already'
        : this.obstacleOf(id);
    if (cause) throw new IllegalChoice(`${what} ${id} cannot be taken: it is ${cause}`);
    if (taken.size === wanted)
      throw new IllegalChoice(
        `${what} ${id} is one too many: ${wanted} ${wanted === 1 ? 'is' : 'are'} wanted`,
      );
    taken.add(id);
  }
}
