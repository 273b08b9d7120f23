// The simplest layer: a write that would destroy something has its band rewritten there and then.
// It needs no map and no cleaning, and it makes every random write cost most of a band.

import { sectorsOf, slicePayload, type Patch, type Payload } from '../../media/payload.ts';
import { DirectDisk } from '../direct-disk.ts';
import type { DiskEnvironment } from '../disk.ts';
import { BandRewriter, type RewriterState } from './band-rewriter.ts';
import { readLedger, surfaceWithLedger } from './ledger.ts';

export class InPlaceDisk extends DirectDisk {
  private readonly rewriter: BandRewriter;
  /** The host's data, for as long as its write is being served. */
  private current: Patch | null = null;

  constructor(private readonly environment: DiskEnvironment) {
    const { surface, systemBands } = surfaceWithLedger(environment, 0);
    super(environment, surface, systemBands);
    this.state.layer ??= { job: null, nextSeq: 1 };
    this.rewriter = new BandRewriter(this.state.layer as RewriterState, {
      world: environment.world,
      platter: this.platter,
      counters: this.state.counters,
      bufferBytes: environment.settings.buffer_size,
      source: {
        collect: (atUs, start, end, patches) => (this.collect(start, end, patches), atUs),
        merged: () => undefined,
      },
    });
  }

  private collect(start: number, end: number, patches: Patch[]): void {
    if (!this.current) return;
    const { sector, data } = this.current;
    const [from, to] = [Math.max(start, sector), Math.min(end, sector + sectorsOf(data))];
    if (from < to) patches.push({ sector: from, data: slicePayload(data, from - sector, to - from) });
  }

  override write(atUs: number, sector: number, data: Payload): number {
    const { platter, rewriter } = this;
    const home = this.homeOf(sector);
    this.state.counters.hostSectors += sectorsOf(data);
    this.current = { sector: home, data };
    platter.geometry.forEachBand(home, sectorsOf(data), (band, start, end) => {
      if (platter.isHarmless(band, start, end)) {
        platter.writeAhead(atUs, band, start, slicePayload(data, start - home, end - start));
      } else {
        rewriter.begin(platter.flush(atUs), start, 'forced');
        rewriter.finish(atUs);
      }
    });
    this.current = null;
    return platter.flush(atUs);
  }

  override recover(): void {
    this.current = null;
    this.rewriter.resume(this.environment.world.clock.nowUs, readLedger(this.platter), 0);
  }
}
