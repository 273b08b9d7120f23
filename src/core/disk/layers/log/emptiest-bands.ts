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
    full: Iterable<number>,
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

  get first(): number {
    return this.heap[0];
  }

  /** The same when it may also have gained some. */
  update(band: number): void {
    const at = this.place[band];
    if (at < 0) return;
    const child = 2 * at + 1;
    const isAboveLeft = child >= this.size || this.precedes(band, this.heap[child]);
    const isAboveRight = child + 1 >= this.size || this.precedes(band, this.heap[child + 1]);
    this.rise(band, isAboveLeft && isAboveRight ? at : this.sink(at));
  }

  /** Removes the emptiest band, and returns its turn, from 0. */
  take(): number {
    const top = this.first;
    this.remove(top);
    return this.turn[top];
  }

  remove(band: number): void {
    const last = this.heap[--this.size];
    if (last !== band) this.rise(last, this.sink(this.place[band]));
    this.place[band] = -1;
  }

  /** A gap sinks to the bottom. Returns where it is then. */
  private sink(from: number): number {
    const { heap, place } = this;
    let at = from;
    for (let child = 2 * at + 1; child < this.size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.size && this.precedes(heap[child + 1], heap[child])) child++;
      place[(heap[at] = heap[child])] = at;
    }
    return at;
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
