// The parts of its devices that a trace reads or writes. Compacting keeps those, in their order, and leaves
// out the rest. They are counted in chunks, which double whenever there would be too many to hold.

const FIRST_CHUNK_SECTORS = 128;
const MOST_CHUNKS = 1 << 19;
/** A key is its device times this, plus its chunk. */
const DEVICE = 0x8000_0000;

export interface Footprint {
  chunkSectors: number;
  /** In order. */
  keys: Float64Array;
}

export class FootprintBuilder {
  private keys = new Float64Array(4096);
  private length = 0;
  private chunkSectors = FIRST_CHUNK_SECTORS;

  touch(device: number, sector: number, sectors: number): void {
    for (let at = sector; at < sector + sectors;) {
      if (this.length === this.keys.length) this.makeRoom();
      const chunk = Math.floor(at / this.chunkSectors);
      if (this.keys[this.length - 1] !== device * DEVICE + chunk)
        this.keys[this.length++] = device * DEVICE + chunk;
      at = (chunk + 1) * this.chunkSectors;
    }
  }

  private dropRepeats(): void {
    const keys = this.keys.subarray(0, this.length);
    this.length = 0;
    for (const key of keys) if (keys[this.length - 1] !== key) keys[this.length++] = key;
  }

  private settle(): void {
    this.keys.subarray(0, this.length).sort();
    for (this.dropRepeats(); this.length > MOST_CHUNKS; this.dropRepeats()) {
      this.chunkSectors *= 2;
      for (let i = 0; i < this.length; i++) this.keys[i] -= Math.ceil((this.keys[i] % DEVICE) / 2);
    }
  }

  private makeRoom(): void {
    this.settle();
    if (2 * this.length <= this.keys.length) return;
    const keys = new Float64Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
  }

  finish(): Footprint {
    this.settle();
    return { chunkSectors: this.chunkSectors, keys: this.keys.slice(0, this.length) };
  }
}

export function keysBelow({ keys }: Pick<Footprint, 'keys'>, key: number): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the device's sectors below this one are kept, which is its place after compacting. */
export function compacted(footprint: Footprint, device: number, sector: number): number {
  const { chunkSectors, keys } = footprint;
  const key = device * DEVICE + Math.floor(sector / chunkSectors);
  const rank = keysBelow(footprint, key);
  const within = keys[rank] === key ? sector % chunkSectors : 0;
  return (rank - keysBelow(footprint, device * DEVICE)) * chunkSectors + within;
}

export function touchedSectors(footprint: Footprint, device: number): number {
  return (
    (keysBelow(footprint, (device + 1) * DEVICE) - keysBelow(footprint, device * DEVICE)) *
    footprint.chunkSectors
  );
}
