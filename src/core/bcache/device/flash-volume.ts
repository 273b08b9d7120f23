// A flash-only volume: a volume with no disk behind it. All of its data is dirty for ever, and what was
// never written reads as zeros. No space is set aside for it, so it can fill the cache and stall it.

import { zeroRun, type Payload } from '../../media/payload.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { Request, Volume } from '../../media/volume.ts';
import type { CacheSet } from '../cache-set.ts';
import { positionOf } from '../format/bkey.ts';
import { kindOfSlot } from '../format/uuid-table.ts';
import { serveRead } from '../request/read.ts';
import { indexWrite } from '../request/write.ts';

export class FlashVolume implements Volume {
  constructor(
    private readonly set: CacheSet,
    readonly inode: number,
    readonly sizeSectors: number,
  ) {}

  get isRunning(): boolean {
    return this.set.isRunning && kindOfSlot(this.set.state.slots.at(this.inode)) === 'flash';
  }

  serve(request: Request, nowUs: number): boolean {
    const { set } = this;
    if (!this.isRunning) throw new Refusal(Sense.NotReady, 'the flash-only volume is not running');
    const position = positionOf(this.inode, request.sector);
    return set.serve(request, nowUs, () => {
      const { operation } = request;
      request.route = operation === 'read' ? 'hit' : operation === 'write' ? 'writeback' : 'bypass';
      if (operation === 'flush') request.endUs = set.journal.write('flush');
      else if (operation === 'read')
        serveRead(request, position, set, (from, to) => (request.data.push(zeroRun(to - from)), nowUs));
      else return indexWrite(request, { position, isFlashOnly: true, willBeDirty: () => undefined }, set);
      return true;
    });
  }

  peek(sector: number, sectors: number, into: Payload): void {
    const start = positionOf(this.inode, sector);
    if (this.isRunning)
      this.set.peek(start, start + sectors, into, (from, to) => into.push(zeroRun(to - from)));
    else into.push(zeroRun(sectors));
  }
}
