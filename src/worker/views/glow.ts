const FADE_MS = 600;

/** The things that have just changed, so that the eye can catch them. At speed that would be all of them, so only the last few count. */
export class Glow {
  private readonly litMs = new Map<number, number>();

  constructor(
    private readonly most: number,
    private readonly nowMs: () => number,
  ) {}

  light(item: number): void {
    this.litMs.delete(item);
    this.litMs.set(item, this.nowMs());
    if (this.litMs.size > this.most) this.litMs.delete(this.litMs.keys().next().value ?? item);
  }

  readonly of = (item: number): number =>
    Math.max(0, 1 - (this.nowMs() - (this.litMs.get(item) ?? -Infinity)) / FADE_MS);
}
