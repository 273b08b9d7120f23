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
      settings: environment.settings,
      source: {
        patchesOf: (start, end) => this.currentIn(start, end).map((patch) => ({ ...patch, record: null })),
        keepNewer: () => false,
        merged: () => undefined,
      },
    });
  }

  private currentIn(start: number, end: number): Patch[] {
    if (!this.current) return [];
    const { sector, data } = this.current;
    const [from, to] = [Math.max(start, sector), Math.min(end, sector + sectorsOf(data))];
    return from < to ? [{ sector: from, data: slicePayload(data, from - sector, to - from) }] : [];
  }

  override pieceOf(sector: number, sectors: number): number {
    return this.pieceToBandEnd(sector, sectors);
  }

  override serveWrite(atUs: number, sector: number, data: Payload): number {
    const { platter, rewriter } = this;
    const home = this.homeOf(sector);
    this.state.counters.hostSectors += sectorsOf(data);
    this.current = { sector: home, data };
    platter.geometry.forEachBand(home, sectorsOf(data), (band, start, end) => {
      if (platter.isHarmless(band, start, end)) {
        platter.writeAhead(atUs, band, start, slicePayload(data, start - home, end - start));
      } else {
        rewriter.rewrite(atUs, start);
      }
    });
    this.current = null;
    return platter.flush(atUs);
  }

  override rebuild(): void {
    this.current = null;
    this.rewriter.resume(this.environment.world.clock.nowUs, readLedger(this.platter), 0);
  }
}
