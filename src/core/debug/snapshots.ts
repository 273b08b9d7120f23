// The snapshots of a run's history, within a budget of memory. When there is no room, the one goes whose loss
// leaves the least gap. Old gaps count for less, so history thins out with age.

import { MIB } from '../base/units.ts';
import type { PackedSnapshot } from './packed-snapshot.ts';

export const DEFAULT_HISTORY_BYTES = 256 * MIB;
/** A gap at the start of the run counts for this much less than one at its end. */
const AGE_FACTOR = 1.5;
const OBJECT_BYTES = 64;
const FIELD_BYTES = 16;

export interface Kept<Extra> {
  moment: number;
  /** Requests that had ended by then. */
  played: number;
  snapshot: PackedSnapshot;
  extra: Extra;
}

/** An estimate of the memory that plain data holds, apart from buffers, which are collected. */
function measure(data: unknown, buffers: Set<ArrayBufferLike>): number {
  if (typeof data === 'string') return FIELD_BYTES + data.length;
  if (typeof data !== 'object' || data === null) return FIELD_BYTES;
  if (ArrayBuffer.isView(data)) return (buffers.add(data.buffer), 3 * OBJECT_BYTES);
  let bytes = OBJECT_BYTES;
  for (const member of data instanceof Map || data instanceof Set ? data : Object.values(data))
    bytes += measure(member, buffers);
  return bytes;
}

export class Snapshots<Extra> {
  /** Oldest first. */
  readonly all: Kept<Extra>[] = [];
  /** Snapshots share the bytes that did not change between them, which are counted once. */
  bytes = 0;
  private readonly sizes = new Map<Kept<Extra>, { own: number; buffers: ArrayBufferLike[] }>();
  private readonly users = new Map<ArrayBufferLike, number>();

  constructor(public budgetBytes: number) {}

  private count(kept: Kept<Extra>, sign: 1 | -1): void {
    const { own = 0, buffers = [] } = this.sizes.get(kept) ?? {};
    this.bytes += sign * own;
    for (const buffer of buffers) {
      const before = this.users.get(buffer) ?? 0;
      if (before + sign === 0) this.users.delete(buffer);
      else this.users.set(buffer, before + sign);
      if (before === 0 || before + sign === 0) this.bytes += sign * buffer.byteLength;
    }
  }

  /** Returns how much memory it added. */
  add(kept: Kept<Extra>): number {
    const [buffers, before] = [new Set<ArrayBufferLike>(), this.bytes];
    this.sizes.set(kept, { own: measure(kept, buffers) + FIELD_BYTES * buffers.size, buffers: [...buffers] });
    this.count(kept, 1);
    this.all.splice(this.all.findLastIndex(({ moment }) => moment < kept.moment) + 1, 0, kept);
    const added = this.bytes - before;
    this.thin();
    return added;
  }

  private remove(index: number): void {
    const [kept] = this.all.splice(index, 1);
    this.count(kept, -1);
    this.sizes.delete(kept);
  }

  /** The first one stays, since it may be all that there is of the start. */
  thin(): void {
    const { all } = this;
    while (this.bytes > this.budgetBytes && all.length > 1) {
      const newest = all[all.length - 1].moment;
      const lossOf = (i: number): number =>
        (all[i + 1].moment - all[i - 1].moment) / (1 + (AGE_FACTOR - 1) * (1 - all[i].moment / newest));
      let victim = 1;
      for (let i = 2; i < all.length - 1; i++) if (lossOf(i) < lossOf(victim)) victim = i;
      this.remove(victim);
    }
  }

  dropAfter(moment: number): void {
    while ((this.all.at(-1)?.moment ?? -1) > moment) this.remove(this.all.length - 1);
  }
}
