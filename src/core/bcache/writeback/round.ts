// One round of writeback: what a policy can see, and what it has asked for. Nothing is done until the round is over.

import { createExtentMap, putExtent, visitExtents } from '../../base/extent-map.ts';
import type { CachedBlock } from '../../base/policy-api.d.ts';
import type { WritebackRound } from '../../base/policy-interface.ts';
import { clamp, roundUp, SECOND } from '../../base/units.ts';
import { IllegalChoice } from '../../policy/policy.ts';
import { keyOfExtent } from '../btree/node.ts';
import type { CacheSet } from '../cache-set.ts';
import type { BKey } from '../format/bkey.ts';
import { BLOCK_SECTORS, type DiskMap } from '../policy/disk-map.ts';
import { CacheFacts } from '../policy/facts.ts';
import { blocksIn, stagedBlocksOf, type Amounts, type Survey, type Uses } from './survey.ts';

/** bcache's estimate runs ahead of the truth by what is written between two GCs, which is a sixteenth of the cache. */
const HEADROOM_PERCENT = 7;
const LONGEST_WAIT_SECONDS = 3600;

export type Range = [start: number, end: number];

export interface Situation {
  /** A position. */
  scanFrom: number;
  dirtySectors: number;
  delaySeconds: number;
  isUrgent: boolean;
}

export class DirtyRound extends CacheFacts implements WritebackRound {
  explain?: WritebackRound['explain'];
  readonly cursor: number;
  readonly totalDirtyBlocks: number;
  readonly delaySeconds: number;
  readonly isUrgent: boolean;
  readonly keys: BKey[] = [];
  readonly evicting: Range[] = [];
  isPaced = false;
  waitSeconds: number | null = null;
  /** The ranges whose dirty keys have been taken, so that none is written twice. */
  private readonly searched = createExtentMap();
  private surveyed: { amounts?: Amounts; uses?: Uses } = {};

  constructor(
    set: CacheSet,
    map: DiskMap,
    private readonly survey: Survey,
    situation: Situation,
  ) {
    super(set, map);
    ({ delaySeconds: this.delaySeconds, isUrgent: this.isUrgent } = situation);
    this.cursor = clamp(map.blockOf(situation.scanFrom), this.firstBlock, this.endBlock);
    this.totalDirtyBlocks = situation.dirtySectors / BLOCK_SECTORS;
  }

  private get amounts(): Amounts {
    return (this.surveyed.amounts ??= this.survey.amounts);
  }

  private get uses(): Uses {
    return (this.surveyed.uses ??= this.survey.uses);
  }

  get candidates(): number[] {
    return this.amounts.dirtyBands;
  }

  get isShort(): boolean {
    return this.isUrgent || this.heldPercent + HEADROOM_PERCENT >= this.cutoffPercent;
  }

  get idleSeconds(): number {
    const { nowUs } = this.set.context.world.clock;
    return (nowUs - (this.set.state.usage?.lastRequestUs ?? nowUs)) / SECOND;
  }

  get dirtyBlocks(): Float64Array {
    return this.amounts.dirtyBlocks;
  }

  get cachedBlocks(): Float64Array {
    return this.amounts.cachedBlocks;
  }

  get dirtySince(): Float64Array {
    return this.uses.dirtySince;
  }

  get lastAccess(): Float64Array {
    return this.uses.lastAccess;
  }

  get oldestAccess(): Float64Array {
    return this.uses.oldestAccess;
  }

  get hits(): Float64Array {
    return this.uses.hits;
  }

  get stagedBlocks(): Float64Array {
    return stagedBlocksOf(this.set, this.map);
  }

  get firstBlock(): number {
    return this.map.drive.firstBlock;
  }

  get endBlock(): number {
    return this.map.drive.endBlock;
  }

  private rangeOfBand(band: number): Range {
    const { firstBand, endBand } = this.map.drive;
    if (Number.isInteger(band) && band >= firstBand && band < endBand)
      return [this.map.startOfBand(band), this.map.startOfBand(band + 1)];
    throw new IllegalChoice(
      `there is no band ${band} on this disk; they go from ${firstBand} to ${endBand - 1}`,
    );
  }

  /** It is widened to whole blocks, which any disk accepts. The cursor stays as it is, since a key ends there. */
  private rangeOf(first: number, end: number): Range {
    if (!(first <= end)) throw new IllegalChoice(`the blocks from ${first} up to ${end} are not a range`);
    const { map, cursor } = this;
    const { blockSectors } = this.set.context.layout;
    const [from, to] = [map.positionOf(Math.floor(first)), map.positionOf(Math.ceil(end))];
    return [
      first === cursor ? map.positionOf(cursor) : from - (from % blockSectors),
      end === cursor ? map.positionOf(cursor) : Math.min(map.backing.end, roundUp(to, blockSectors)),
    ];
  }

  blocks(band?: number): CachedBlock[] {
    return band === undefined
      ? this.blocksIn(0, Infinity)
      : blocksIn(this.set, this.map, ...this.rangeOfBand(band));
  }

  blocksIn(first: number, end: number): CachedBlock[] {
    return blocksIn(this.set, this.map, ...this.rangeOf(first, end));
  }

  bandOf(block: number): number {
    if (block >= this.firstBlock && block < this.endBlock)
      return this.map.bandOf(this.map.positionOf(Math.floor(block)));
    throw new IllegalChoice(
      `there is no block ${block} on this disk; they go from ${this.firstBlock} to ${this.endBlock - 1}`,
    );
  }

  /** Takes the dirty keys in a range of positions, up to so many. Returns how many it took. */
  collect([start, end]: Range, most: number = Infinity): number {
    const { keys, searched } = this;
    const before = keys.length;
    if (start >= end || !(most > 0)) return 0;
    const take = (from: number, to: number): boolean =>
      this.set.btree.visitDirty(from, to, (...extent) => keys.push(keyOfExtent(...extent)) - before >= most);
    let position = start;
    const isFull =
      visitExtents(searched, start, end, (from, to) => take(position, from) || ((position = to), false)) ||
      take(position, end);
    putExtent(searched, start, isFull ? keys[keys.length - 1].end : end, 0, 0);
    return keys.length - before;
  }

  take(band: number): void {
    this.collect(this.rangeOfBand(band));
  }

  takeRange(first: number, end: number, mostKeys?: number): number {
    return this.collect(this.rangeOf(first, end), mostKeys);
  }

  private drop(range: Range): void {
    this.collect(range);
    if (range[0] < range[1]) this.evicting.push(range);
  }

  evict(band: number): void {
    this.drop(this.rangeOfBand(band));
  }

  evictRange(first: number, end: number): void {
    this.drop(this.rangeOf(first, end));
  }

  pace(): void {
    this.isPaced = true;
  }

  wait(seconds: number): void {
    if (!(seconds >= 0) || (seconds > LONGEST_WAIT_SECONDS && seconds !== this.delaySeconds))
      throw new IllegalChoice(`a wait is from 0 to ${LONGEST_WAIT_SECONDS} seconds, and not ${seconds}`);
    this.waitSeconds = seconds;
  }
}
