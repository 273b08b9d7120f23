// One open project: its simulation, its playback, its saving, and the frames that show it.

import { ROUTES, type TimedEvent } from '../core/base/events.ts';
import { figuresOf } from '../core/simulation/report.ts';
import type { Simulation } from '../core/simulation/simulation.ts';
import { stateHash } from '../core/simulation/state-hash.ts';
import type { Autosaver } from '../storage/autosaver.ts';
import { EventLog, type Topic } from './event-log.ts';
import type { Frame, ViewOptions } from './frame.ts';
import { inspect } from './inspect/inspect.ts';
import type { Inspection } from './inspect/inspection.ts';
import { Player } from './player.ts';
import { bandDetail, type BandDetail } from './views/band-detail.ts';
import { bandsView, headBandOf } from './views/bands.ts';
import { btreeView } from './views/btree.ts';
import { bucketsView } from './views/buckets.ts';
import { Glow } from './views/glow.ts';
import { journalView } from './views/journal.ts';

const RECENT_REQUESTS = 200;
const INSPECT_INTERVAL_MS = 250;

export class OpenRun {
  readonly player: Player;
  saver: Autosaver | null = null;
  private readonly log = new EventLog();
  private readonly bucketGlow: Glow;
  private readonly bandGlow: Glow;
  private lastCleanedBand: number | null = null;
  /** The band that is being explained, as it was before it was cleaned. */
  private bandBefore: BandDetail | null = null;
  private inspected: { of: string; result: Inspection | null; freshUntilMs: number } | null = null;
  private finalHash: string | null = null;

  constructor(
    readonly number: number,
    readonly simulation: Simulation,
    private readonly onChange: () => void,
  ) {
    const { bcache, disk } = simulation.stack;
    this.player = new Player(simulation, () => this.changed());
    this.bucketGlow = new Glow(bcache?.set.context.layout.buckets ?? 0, () => this.player.shownMs);
    this.bandGlow = new Glow(disk.platter.geometry.bands, () => this.player.shownMs);
    simulation.listen((event) => this.hear(event));
  }

  private hear(timed: TimedEvent): void {
    const { event } = timed;
    const { narrator } = this.player;
    const wasHolding = narrator.isHolding;
    this.log.add(timed);
    narrator.hear(event);
    if (event.type === 'bucket-invalidated') this.bucketGlow.light(event.bucket);
    if (event.type === 'band-cleaned') this.bandGlow.light(event.band);
    if (event.type !== 'cleaning') return;
    this.lastCleanedBand = event.band;
    if (!wasHolding && narrator.isHolding)
      this.bandBefore = bandDetail(this.simulation.stack.disk, event.band);
  }

  private changed(): void {
    this.finalHash = null;
    if (this.player.fault) {
      void this.saver?.abandon();
    } else {
      this.saver?.noteChange();
      if (!this.player.playing) void this.saver?.save();
    }
    this.onChange();
  }

  /** To the next request, or to the next event of these topics if that comes first. */
  step(topics: Topic[]): void {
    const newest = (): number => this.log.latest([...topics, 'requests'], 1).at(0)?.id ?? 0;
    const before = newest();
    this.player.stepUntil(() => newest() !== before);
  }

  reboot(): void {
    this.player.narrator.clear();
    this.player.act(() => this.simulation.reboot());
    this.changed();
  }

  private inspection({ selection }: ViewOptions): Inspection | null {
    if (!selection || this.player.fault) return null;
    const of = JSON.stringify(selection);
    const startMs = performance.now();
    if (this.inspected?.of !== of || !this.player.playing || startMs > this.inspected.freshUntilMs) {
      const result = inspect(this.simulation.stack, selection);
      this.inspected = {
        of,
        result,
        freshUntilMs: startMs + Math.max(INSPECT_INTERVAL_MS, 10 * (performance.now() - startMs)),
      };
    }
    return this.inspected.result;
  }

  /** The band being explained, else the selected one, else the last one cleaned, else the one under the head. */
  private closeUp(inspection: Inspection | null): BandDetail {
    const { disk } = this.simulation.stack;
    if (this.player.narrator.current?.event.type === 'cleaning' && this.bandBefore)
      return structuredClone(this.bandBefore);
    const selected = inspection?.lit.bands.length === 1 ? inspection.lit.bands[0] : null;
    return bandDetail(disk, selected ?? this.lastCleanedBand ?? headBandOf(disk));
  }

  frame(view: ViewOptions): Frame {
    const { simulation, player } = this;
    const { bcache, disk } = simulation.stack;
    const { stepUs, samples } = simulation.state.history;
    const recent = this.log
      .of('requests', RECENT_REQUESTS)
      .flatMap(({ event }) => (event.type === 'request-done' ? event : []));
    const inspection = this.inspection(view);
    if (simulation.finished) this.finalHash ??= stateHash(simulation);
    return {
      run: this.number,
      playing: player.playing,
      timeUs: simulation.finished ? simulation.state.clock.nowUs : player.playheadUs,
      requestsDone: simulation.host.requests,
      fault: player.fault,
      stateHash: this.finalHash,
      save: this.saver?.status ?? null,
      figures: figuresOf(simulation),
      recent: {
        sectors: Float64Array.from(recent, (request) => request.sector),
        routes: Uint8Array.from(recent, (request) => ROUTES.indexOf(request.route)),
        last: recent.at(-1) ?? null,
      },
      cache: bcache && {
        buckets: bucketsView(bcache.set, view.buckets, this.bucketGlow.of),
        btree: btreeView(bcache.set),
        journal: journalView(bcache.set),
      },
      bands: bandsView(disk, view.bands, this.bandGlow.of),
      bandDetail: this.closeUp(inspection),
      history: { stepUs, samples },
      log: this.log.latest(view.topics),
      narration: player.narrator.current,
      inspection,
    };
  }
}
