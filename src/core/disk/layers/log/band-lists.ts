// The bands of anything that is written as a log: each is free, open for one stream, or full.
//
// A log has a band for each stream, and a reserve for the cleaner, beyond its room for data. If dead blocks could
// fill those bands, a placement would gain just by having more streams. So the cleaner starts at a count of written
// blocks that is the same for every placement.

import { assert } from '../../../base/errors.ts';
import type { BlockFacts, Placement, PolicyPart, PolicyStore } from '../../../base/policy-interface.ts';
import type { DiskWorld } from '../../../base/world.ts';
import { chooseBand } from '../../../policy/choose-band.ts';
import { chooseStream } from '../../../policy/choose-stream.ts';
import { Part } from '../../../policy/part.ts';
import { createLifetimes, noteLifetime, placements, type Lifetimes } from '../../../policy/placement.ts';
import type { BandStatus } from '../../disk.ts';
import type { Platter } from '../../drive/platter.ts';
import type { DiskSettings } from '../../settings.ts';
import { EmptiestBands } from './emptiest-bands.ts';
import { deadestOpenBand, randomOpenBand, type OpenBand } from './open-victim.ts';

const POLICY_PART = { name: 'log', hooks: ['clean', 'place'] } as const;

export const NO_BAND = -1;

export interface BandListsState extends PolicyStore {
  /** The next one last. */
  free: number[];
  /** For each stream. */
  open: number[];
  /** Oldest first. NO_BAND stands where one has been cleaned and the gap is not closed yet. */
  full: number[];
  /** For each band. A free one has the stream −1. */
  stream: Int8Array;
  openedAt: Float64Array;
  filledAt: Float64Array;
  /** Blocks that the host has written: the log's clock. */
  now: number;
  lifetimes: Lifetimes;
}

export function createBandListsState(firstBand: number, bands: number, placement: Placement): BandListsState {
  return {
    free: Array.from({ length: bands - firstBand }, (_, i) => bands - 1 - i),
    open: placement.streams.map(() => NO_BAND),
    full: [],
    stream: new Int8Array(bands).fill(-1),
    openedAt: new Float64Array(bands),
    filledAt: new Float64Array(bands),
    now: 0,
    lifetimes: createLifetimes(),
    policyMemory: {},
  };
}

export interface BandListsParts {
  world: DiskWorld;
  settings: DiskSettings;
  platter: Platter;
  /** The owner calls `noteDeath`, so the greedy cleaner need not search. */
  tellsOfDeaths?: boolean;
}

/** The bands that hold data. */
interface DataBands {
  count: number;
  blocksPerBand: number;
  /** How many different blocks, or files, a placement can be asked about. */
  blockNumbers: number;
  writtenBlocksOf(band: number): number;
  /** In all of them. */
  liveBlocks(): number;
}

interface Round {
  liveBlocks: Int32Array;
  blocksPerBand: number;
  /** How many bands have been cleaned in a row without making the room that is needed. */
  tries: number;
  /** The blocks that wait to be written, if any do. */
  wantedBlocks?: number;
}

export function placementOf({
  world,
  settings,
}: {
  world: Pick<DiskWorld, 'policy'>;
  settings: DiskSettings;
}): Placement {
  return world.policy.placement ?? placements[settings.placement];
}

export class BandLists {
  private emptiest: EmptiestBands | null = null;
  private gaps = 0;
  readonly policyPart: PolicyPart;
  /** The most blocks, live and dead, that the bands hold before the cleaner must run. */
  readonly roomBlocks: number;
  /** Otherwise the free bands run short no later than the room does. */
  private readonly countsBlocks: boolean;

  constructor(
    readonly state: BandListsState,
    private readonly parts: BandListsParts,
    private readonly bands: DataBands,
  ) {
    const { streams, cleanerStreams } = placementOf(parts);
    this.policyPart = new Part(POLICY_PART, state, parts.world, {
      block: bands.blockNumbers,
      band: state.stream.length,
    });
    this.countsBlocks = parts.settings.room === 'equal' && streams.length > 1;
    const keptBands = cleanerStreams + (this.countsBlocks ? streams.length - 1 : 0);
    this.roomBlocks = Math.max(0, bands.count - keptBands) * bands.blocksPerBand;
  }

  private get writtenBlocks(): number {
    const { state, bands } = this;
    let blocks = (bands.count - state.free.length) * bands.blocksPerBand;
    for (const band of state.open)
      if (band !== NO_BAND) blocks -= bands.blocksPerBand - bands.writtenBlocksOf(band);
    return blocks;
  }

  /** Whether so many more blocks would exceed the room, though there may be free bands. */
  exceedsRoom(blocks: number): boolean {
    return this.countsBlocks && this.writtenBlocks + blocks > this.roomBlocks;
  }

  /** For each stream. */
  get openBlocks(): number[] {
    return this.state.open.map((band) => (band === NO_BAND ? 0 : this.bands.writtenBlocksOf(band)));
  }

  streamOf(block: BlockFacts): number {
    const { parts } = this;
    return chooseStream(parts.world, placementOf(parts), parts.settings.placement, block, this.policyPart);
  }

  /** A stream with an open band: the wanted one, unless there is no free band for it. */
  openFor(stream: number): number {
    const { state } = this;
    if (state.open[stream] !== NO_BAND) return stream;
    const band = state.free.pop();
    if (band === undefined) {
      const other = state.open.findIndex((open) => open !== NO_BAND);
      assert(other >= 0, 'the reserve holds any one band’s live blocks');
      return other;
    }
    state.open[stream] = band;
    state.stream[band] = stream;
    state.openedAt[band] = state.now;
    return stream;
  }

  /** The stream's open band has no room left. */
  close(stream: number): void {
    const { state } = this;
    state.filledAt[state.open[stream]] = state.now;
    state.full.push(state.open[stream]);
    this.emptiest?.add(state.open[stream]);
    state.open[stream] = NO_BAND;
  }

  /** A block of the band has died. */
  noteDeath(band: number): void {
    this.emptiest?.lower(band);
  }

  /** Closes the gaps in the list of full bands, and forgets what was worked out from it. */
  tidy(): void {
    const { state } = this;
    if (state.full.includes(NO_BAND)) state.full = state.full.filter((band) => band !== NO_BAND);
    this.emptiest = null;
    this.gaps = 0;
  }

  /** Takes the victim from its stream, if it is to be an open band. */
  private takeOpenVictim({ liveBlocks, wantedBlocks }: Round): number | null {
    const { state, bands } = this;
    const { world, settings } = this.parts;
    if (!wantedBlocks || state.free.length === 0 || !this.exceedsRoom(wantedBlocks)) return null;
    const open = state.open
      .filter((band) => band !== NO_BAND)
      .map((band): OpenBand => ({
        band,
        live: liveBlocks[band],
        dead: bands.writtenBlocksOf(band) - liveBlocks[band],
        age: state.now - state.openedAt[band],
      }));
    if (open.length < 2) return null;
    const band =
      settings.cleaner === 'random' && !world.policy.clean
        ? randomOpenBand(world, open, bands.count - state.free.length)
        : deadestOpenBand(world, open, this.writtenBlocks - bands.liveBlocks());
    if (band !== null) state.open[state.stream[band]] = NO_BAND;
    return band;
  }

  /** Takes the victim out of the full bands. */
  private takeVictim(round: Round): number {
    const { state } = this;
    const { world, settings, platter, tellsOfDeaths } = this.parts;
    assert(state.full.length > 0, 'what was let in fits once the dead blocks are won back');
    const isUrgent = state.free.length === 0;
    const isGreedy = isUrgent || (settings.cleaner === 'greedy' && !world.policy.clean);
    if (tellsOfDeaths && isGreedy && !world.detailListener?.wantsReasons && (this.emptiest || !isUrgent))
      return this.takeEmptiest(round.liveBlocks);
    this.tidy();
    const band = chooseBand(world, {
      ...round,
      cleaner: settings.cleaner,
      isUrgent,
      candidates: state.full,
      filledAt: state.filledAt,
      stream: state.stream,
      now: state.now,
      part: this.policyPart,
      obstacle: (other) =>
        state.stream[other] >= 0 ? 'open' : platter.surface.isShingled(other) ? 'free' : 'metadata',
    });
    state.full.splice(state.full.indexOf(band), 1);
    return band;
  }

  private takeEmptiest(liveBlocks: Int32Array): number {
    if (!this.emptiest || 2 * this.gaps > this.state.full.length) {
      this.tidy();
      this.emptiest = new EmptiestBands(liveBlocks, this.state.full);
    }
    const { full } = this.state;
    const turn = this.emptiest.take();
    const band = full[turn];
    full[turn] = NO_BAND;
    this.gaps++;
    return band;
  }

  /** Has the policy choose a victim and `moveOut` empty it, and then frees it. */
  clean(atUs: number, round: Round, moveOut: (band: number) => void): void {
    const { state } = this;
    const { world, platter } = this.parts;
    const band = this.takeOpenVictim(round) ?? this.takeVictim(round);
    const [startUs, liveBlocks] = [platter.flush(atUs), round.liveBlocks[band]];
    for (const phase of world.emit ? (['gather', 'move'] as const) : [])
      world.emit?.({
        type: 'cleaning',
        band,
        phase,
        reason: 'forced',
        firstTrack: 0,
        endTrack: platter.geometry.tracksPerBand,
      });
    moveOut(band);
    if (state.stream[band] === 0) noteLifetime(state.lifetimes, state.now - state.openedAt[band]);
    state.free.push(band);
    state.stream[band] = -1;
    world.emit?.({
      type: 'band-reclaimed',
      band,
      liveBlocks,
      blocks: round.blocksPerBand,
      durationUs: platter.flush(atUs) - startUs,
    });
  }

  statusOf(band: number): BandStatus {
    const { stream, open } = this.state;
    if (stream[band] < 0)
      return {
        code: '',
        text: 'This band is free: it holds nothing that is needed, and is ready to be written.',
        mark: 'free',
      };
    const { streams } = placementOf(this.parts);
    const isOpen = open.includes(band);
    return {
      code: streams.length > 1 ? String(stream[band]) : '',
      text: `${isOpen ? 'Open: new blocks are appended here' : 'Full: it must be cleaned before it is written again'}. Its stream is “${streams[stream[band]]}”.`,
      mark: isOpen ? 'open' : undefined,
    };
  }
}
