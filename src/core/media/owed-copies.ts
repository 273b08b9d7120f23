// Copies within a store that have been asked for and not made. A drive's safety area is the case for them: it
// is written for every band that is rewritten, and read only after a power cut. A copy is made when its source
// is about to change or its target, which is empty until then, is used; mostly a newer one replaces it first.

export interface Copy {
  from: number;
  to: number;
  sectors: number;
}

export interface CopyMaker {
  usedIn(sector: number, sectors: number): number;
  copy(from: number, to: number, sectors: number): void;
}

const MOST_OWED = 16;

function meets(start: number, sectors: number, other: number, otherSectors: number): boolean {
  return start < other + otherSectors && other < start + sectors;
}

export class OwedCopies {
  /** Oldest first. Their targets are apart, and each lies before those of the older ones. */
  private copies: (Copy & { used: number })[] = [];
  private targetStart = 0;
  private targetEnd = 0;
  /** What the targets will hold. */
  usedSectors = 0;

  constructor(private readonly maker: CopyMaker) {}

  /** Drops what a new copy to that range will replace, and makes what it cannot stand beside. */
  makeWayFor({ from, to, sectors }: Copy): void {
    if (to !== this.targetStart || this.copies.length === MOST_OWED) return this.settle();
    this.beforeReading(from, sectors);
    for (let top = this.copies.at(-1); top && top.to < to + sectors; top = this.copies.at(-1)) {
      const cut = Math.min(top.sectors, to + sectors - top.to);
      const used = cut === top.sectors ? top.used : this.maker.usedIn(top.from, cut);
      this.usedSectors -= used;
      top.used -= used;
      top.from += cut;
      top.to += cut;
      if ((top.sectors -= cut) === 0) this.copies.pop();
    }
    this.beforeChanging(to, sectors);
  }

  /** After `makeWayFor`, once the target is empty. */
  add({ from, to, sectors }: Copy): void {
    const used = this.maker.usedIn(from, sectors);
    this.copies.push({ from, to, sectors, used });
    this.usedSectors += used;
    this.targetStart = to;
    this.targetEnd = this.copies[0].to + this.copies[0].sectors;
  }

  usedIn(sector: number, sectors: number): number {
    if (sector >= this.targetEnd) return 0;
    let used = 0;
    for (const copy of this.copies) {
      const first = Math.max(0, sector - copy.to);
      const length = Math.min(copy.sectors, sector + sectors - copy.to) - first;
      if (length > 0)
        used += length === copy.sectors ? copy.used : this.maker.usedIn(copy.from + first, length);
    }
    return used;
  }

  beforeReading(sector: number, sectors: number): void {
    if (sector < this.targetEnd && sector + sectors > this.targetStart) this.settle();
  }

  beforeWriting(sector: number, sectors: number): void {
    if (this.targetEnd === 0) return;
    this.beforeReading(sector, sectors);
    this.beforeChanging(sector, sectors);
  }

  private beforeChanging(sector: number, sectors: number): void {
    const { copies } = this;
    for (let i = copies.length - 1; i >= 0; i--)
      if (meets(sector, sectors, copies[i].from, copies[i].sectors)) this.make(i);
  }

  /** No source lies among the targets, so the others are not disturbed. */
  private make(index: number): void {
    const { copies, targetEnd } = this;
    const [{ from, to, sectors, used }] = copies.splice(index, 1);
    this.usedSectors -= used;
    this.targetEnd = 0;
    this.maker.copy(from, to, sectors);
    this.targetEnd = targetEnd;
  }

  settle(): void {
    while (this.copies.length > 0) this.make(0);
    this.targetStart = this.targetEnd = 0;
  }
}
