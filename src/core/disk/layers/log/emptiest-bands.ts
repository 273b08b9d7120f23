// The greedy cleaner's choice without a look at every band: a heap of the full bands, with the emptiest on
// top, and of those that are equal the one that was filled first. It is not state, and can be built anew.

export class EmptiestBands {
  private readonly heap: Int32Array;
  private size = 0;
  /** For each band: its place in the heap or −1, and its turn in being filled. */
  private readonly place: Int32Array;
  private readonly turn: Int32Array;
  private turns = 0;

  constructor(
    private readonly liveBlocks: Int32Array,
    full: readonly number[],
  ) {
    this.heap = new Int32Array(liveBlocks.length);
    this.place = new Int32Array(liveBlocks.length).fill(-1);
    this.turn = new Int32Array(liveBlocks.length);
    for (const band of full) this.add(band);
  }

  add(band: number): void {
    this.turn[band] = this.turns++;
    this.rise(band, this.size++);
  }

  /** A band, which need not be a full one, has lost a live block. */
  lower(band: number): void {
    if (this.place[band] >= 0) this.rise(band, this.place[band]);
  }

  /** Removes the emptiest band, and returns its turn, from 0. */
  take(): number {
    const { heap, place } = this;
    const top = heap[0];
    const last = heap[--this.size];
    // The gap sinks to the bottom, where the last band fills it.
    let at = 0;
    for (let child = 1; child < this.size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.size && this.precedes(heap[child + 1], heap[child])) child++;
      place[(heap[at] = heap[child])] = at;
    }
    this.rise(last, at);
    place[top] = -1;
    return this.turn[top];
  }

  private precedes(a: number, b: number): boolean {
    const { liveBlocks, turn } = this;
    return liveBlocks[a] < liveBlocks[b] || (liveBlocks[a] === liveBlocks[b] && turn[a] < turn[b]);
  }

  private rise(band: number, from: number): void {
    const { heap, place } = this;
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && this.precedes(band, heap[parent]); parent = (at - 1) >> 1) {
      place[(heap[at] = heap[parent])] = at;
      at = parent;
    }
    place[(heap[at] = band)] = at;
  }
}
