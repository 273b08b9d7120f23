// One open project: it joins a timeline to its playback, its log, its breakpoints and its saving.

import { messageOf } from '../../core/base/errors.ts';
import type { Topic } from '../../core/base/event-topics.ts';
import { Console } from '../../core/console/console.ts';
import type { Breakpoint } from '../../core/debug/breakpoints.ts';
import type { Act, Branch, Story } from '../../core/debug/story.ts';
import { Timeline, type Target } from '../../core/debug/timeline.ts';
import { topicsOf, type TimedEvent } from '../../core/run/events.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import type { Autosaver } from '../../storage/autosaver.ts';
import type { Frame, ViewOptions } from '../frame.ts';
import { FrameBuilder } from '../frame-builder.ts';
import { PlatterWatch } from '../platter/platter-watch.ts';
import { policyView } from '../views/policy.ts';
import { EventLog, type LogEntry } from './event-log.ts';
import { Player } from './player.ts';
import { PolicyLog } from './policy-log.ts';
import { Stopper } from './stopper.ts';

export class OpenRun {
  readonly timeline: Timeline<LogEntry[]>;
  readonly player: Player<LogEntry[]>;
  saver: Autosaver | null = null;
  readonly stopper: Stopper;
  private readonly platter = new PlatterWatch(this, () => this.onChange());
  private readonly log: EventLog;
  private readonly policyLog = new PolicyLog();
  /** The one that the policy's log is of. Null until the timeline is there. */
  private branch: Branch | null = null;
  private readonly frames: FrameBuilder;
  /** The one that the console's commands go to. */
  private consoleVolume = 0;
  private stop: { cause: object | null; number: number } = { cause: null, number: 0 };
  private finalHash: string | null = null;

  constructor(
    readonly number: number,
    simulation: Simulation,
    story: Story | null,
    private readonly onChange: () => void,
  ) {
    this.log = new EventLog(topicsOf(simulation.system));
    this.timeline = new Timeline(simulation, story, {
      hear: (event) => this.hear(event),
      save: () => this.log.save(),
      restore: (entries) => {
        this.log.restore(entries ?? []);
        this.frames.forgetEvents();
      },
      follow: (followed, moment) => this.follow(followed, moment),
    });
    this.branch = this.timeline.branch;
    this.player = new Player(this.timeline, () => this.changed());
    this.frames = new FrameBuilder(this.timeline, this.player, this.log);
    this.stopper = new Stopper(this.timeline, this.player);
  }

  get simulation(): Simulation {
    return this.timeline.simulation;
  }

  get breakpoints(): Breakpoint[] {
    return this.stopper.breakpoints;
  }

  /** Saves it for the last time, so that no late call of the page's can overtake the run that follows. */
  async close(): Promise<void> {
    this.player.close();
    await this.saver?.save();
    await this.saver?.abandon();
  }

  setBreakpoints(breakpoints: Breakpoint[]): void {
    this.stopper.set(breakpoints);
  }

  /** The timeline's head is still the one that is being left. */
  private follow(simulation: Simulation, moment: number): void {
    this.platter.follow(simulation, moment);
    const to = { moment, request: simulation.state.host.played };
    this.policyLog.jump(this.branch ? this.timeline.head.moment : 0, to);
    if (!this.branch || this.branch === this.timeline.branch) return;
    this.branch = this.timeline.branch;
    this.policyLog.fork(moment);
  }

  private hear(timed: TimedEvent): void {
    const { event } = timed;
    const { moment, played } = this.timeline.head;
    this.log.add(timed, moment, played);
    const line =
      'hook' in event ? this.policyLog.add(event, moment, played + Number(this.simulation.isServing)) : -1;
    this.stopper.hear(event, line);
    this.frames.hear(event);
    this.platter.hear(event);
  }

  private changed(): void {
    const { playing, seeking } = this.player;
    this.finalHash = null;
    this.stopper.catchUp();
    if (!seeking) this.saver?.noteChange();
    if (!seeking && !playing) this.saver?.saveSoon();
    this.onChange();
  }

  /** To the next request, or to the next event of these topics if that comes first. */
  step(topics: Topic[]): void {
    const newest = (): number => this.log.latest(topics, 1).at(0)?.id ?? 0;
    const [before, { played }] = [newest(), this.timeline.head];
    // A request that waits in a drive's queue is followed to its end, unless another is issued before that.
    const isTimed = ({ state: { host }, nextDueUs }: Simulation): boolean =>
      host.untimed.length === 0 || host.timer.dueUs <= nextDueUs;
    this.player.stepUntil(
      () => newest() !== before || (this.timeline.head.played > played && isTimed(this.simulation)),
    );
  }

  seek(target: Target): Promise<boolean> {
    this.stopper.hit = null;
    return this.player.seek(target);
  }

  act(act: Act): string[] {
    return this.player.intervene(() => this.timeline.act(act));
  }

  execute(line: string, volume?: number): string[] {
    const console = new Console(this.simulation);
    console.context.volume = Math.min(volume ?? this.consoleVolume, this.simulation.stack.volumes.length - 1);
    try {
      return console.mayChange(line)
        ? this.act({ command: line, volume: console.context.volume })
        : console.execute(line);
    } catch (error) {
      return [`error: ${messageOf(error)}; the command was undone`];
    } finally {
      if (volume === undefined) this.consoleVolume = console.context.volume;
    }
  }

  frame(view: ViewOptions): Frame {
    const { player, timeline } = this;
    const { hit } = this.stopper;
    const cause = player.fault ?? hit;
    if (cause !== this.stop.cause) this.stop = { cause, number: this.stop.number + 1 };
    if (timeline.head.isAtEnd) this.finalHash ??= stateHash(this.simulation);
    const frame = this.frames.build(view, {
      run: this.number,
      hit,
      stop: this.stop.number,
      stateHash: this.finalHash,
      save: this.saver?.status ?? null,
      platter: this.platter.view(view),
    });
    const bandCells = frame.disk?.bands.groups.at(-1)?.cells ?? null;
    const isPlaying = player.playing || player.seeking !== null;
    return { ...frame, policy: policyView(timeline.head, this.policyLog, view, { isPlaying, bandCells }) };
  }
}
