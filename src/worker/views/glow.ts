const FADE_MS = 600;

/** Things that have just changed, so that the eye can catch them. */
export class Glow {
  private readonly litMs: Float64Array;

  constructor(
    count: number,
    private readonly nowMs: () => number,
  ) {
    this.litMs = new Float64Array(count).fill(-Infinity);
  }

  light(item: number): void {
    this.litMs[item] = this.nowMs();
  }

  readonly of = (item: number): number => Math.max(0, 1 - (this.nowMs() - this.litMs[item]) / FADE_MS);
}
