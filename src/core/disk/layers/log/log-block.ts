// What a placement is told about a block of a log. The dearer facts are worked out only if it asks for them.

import type { BlockFacts } from '../../../base/policy-interface.ts';
import type { BandLists } from './band-lists.ts';

/** Whatever keeps its data in the log. */
export interface LogOwner {
  readonly lists: BandLists;
  readonly volumeBlocks: number;
  readonly blocksPerBand: number;
  /** The band that holds a block's present copy, or a negative number. */
  bandOf(number: number): number;
}

export class LogBlock implements BlockFacts {
  constructor(
    private readonly log: LogOwner,
    readonly number: number,
    readonly blocks: number,
    readonly age: number,
    readonly fromStream: number,
  ) {}

  get overwrittenStream(): number {
    const band = this.fromStream < 0 ? this.log.bandOf(this.number) : -1;
    return band < 0 ? -1 : this.log.lists.state.stream[band];
  }

  get bandLifetime(): number {
    return this.log.lists.state.lifetimes.mean;
  }

  get volumeBlocks(): number {
    return this.log.volumeBlocks;
  }

  get blocksPerBand(): number {
    return this.log.blocksPerBand;
  }

  get openBlocks(): number[] {
    return this.log.lists.openBlocks;
  }

  get now(): number {
    return this.log.lists.state.now;
  }
}
