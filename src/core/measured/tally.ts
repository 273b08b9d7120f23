// How often each latency occurs in a log. A value is cut to its first four digits, so the tally has a bounded size,
// and yet a percentile that is rounded to three digits is exact, whichever the unit turns out to be.

/** Rising by value. */
export type Tally = [value: number, count: number][];

export class Tallier {
  private readonly counts = new Map<number, number>();

  add(value: number): void {
    let scale = 1;
    while (value >= 10_000 * scale) scale *= 10;
    const cut = value - (value % scale);
    this.counts.set(cut, (this.counts.get(cut) ?? 0) + 1);
  }

  finish(): Tally {
    return [...this.counts].sort(([a], [b]) => a - b);
  }
}

/** The least value that this share of all values does not exceed, as in a run's report. */
export function percentileOf(tally: Tally, percent: number): number {
  let left = Math.ceil((tally.reduce((sum, [, count]) => sum + count, 0) * percent) / 100);
  return tally.find(([, count]) => (left -= count) <= 0)?.[0] ?? NaN;
}
