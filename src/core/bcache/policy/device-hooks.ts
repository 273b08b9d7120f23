// Puts bcache's questions about one backing device to the policy, and gives it its notices. Whatever it answers, the
// data stays right: the answers choose only among ways that bcache itself can take.

import type { Admission } from '../../base/policy-api.d.ts';
import type { IncomingData } from '../../base/policy-interface.ts';
import type { Request } from '../../media/volume.ts';
import { admitAsLinux, steerAsLinux } from '../../policy/admission.ts';
import { groundsOf, OWN_POLICY } from '../../policy/reasons.ts';
import type { Grounds } from '../../base/details.ts';
import type { CacheSet } from '../cache-set.ts';
import type { BypassReason } from '../events.ts';
import type { Steering } from '../request/cache-data.ts';
import type { Survey } from '../writeback/survey.ts';
import type { DiskMap } from './disk-map.ts';
import { RangeFacts, visitCached, type Piece } from './facts.ts';
import { RequestFacts } from './request-facts.ts';
import { createUsageState, setUse, Use, useOf, type UsageState } from './usage.ts';

const ADMISSION_FACTS = [
  'block',
  'blocks',
  'band',
  'isWrite',
  'bypassReason',
  'cachedBlocks',
  'heldPercent',
] as const;
const STEERING_FACTS = ['block', 'blocks', 'band', 'isDirty', 'task', 'isContinuation'] as const;

class PieceFacts extends RangeFacts {
  readonly bucket: number;
  readonly isDirty: boolean;

  constructor(set: CacheSet, map: DiskMap, { start, end, bucket, isDirty }: Piece) {
    super(set, map, start, end);
    this.bucket = bucket;
    this.isDirty = isDirty;
  }
}

export class DeviceHooks {
  constructor(
    private readonly set: CacheSet,
    private readonly map: DiskMap,
    private readonly survey: Survey,
  ) {}

  private get isWatched(): boolean {
    const { writeback, admit, steer, onAccess, onOverwrite, onEvict } = this.set.context.world.policy;
    return (writeback ?? admit ?? steer ?? onAccess ?? onOverwrite ?? onEvict) !== undefined;
  }

  /** Null if no one would look at them. */
  factsOf(request: Request): RequestFacts | null {
    const isWanted = this.isWatched || this.set.context.world.detailListener;
    return isWanted ? new RequestFacts(this.set, this.map, request) : null;
  }

  private note(
    hook: 'admit' | 'steer',
    answer: string,
    { start, end, volume }: RangeFacts,
    grounds?: Grounds,
  ): void {
    const { detailListener, policy } = this.set.context.world;
    const ranges = [{ sector: this.map.volumeSectorOf(start), sectors: end - start }];
    const name = policy[hook] ? OWN_POLICY : 'Linux’s rules';
    detailListener?.note({ type: 'decided', hook, policy: name, answer, ranges, volume, grounds });
  }

  /** `routeOf` says what an answer comes to. A hit leaves nothing to decide, and nor does what cannot be cached. */
  admit(facts: RequestFacts, reason: BypassReason | null, routeOf: (answer: Admission) => string): Admission {
    const { world, layout } = this.set.context;
    if (reason === 'cache-full' && world.policy.admit) {
      // Only a GC lowers the estimate that keeps data out, and only data that gets in would bring one about.
      this.set.gc.noteWritten(facts.request.sectors);
    }
    if (
      reason !== null &&
      reason !== 'mode' &&
      reason !== 'read-ahead' &&
      reason !== 'sequential' &&
      reason !== 'congested'
    )
      return 'bypass';
    facts.bypassReason = reason;
    if (facts.isHit || facts.start % layout.blockSectors !== 0 || facts.end % layout.blockSectors !== 0)
      return admitAsLinux(facts);
    const grounds = groundsOf(world.detailListener, facts, ADMISSION_FACTS);
    const answer = (world.policy.admit ?? admitAsLinux)(facts, this.set.policyPart);
    if (world.detailListener) this.note('admit', routeOf(answer), facts, grounds);
    return answer;
  }

  steer({ start, end, ...rest }: Steering): number | 'continue' {
    const { policy, detailListener } = this.set.context.world;
    const facts: RangeFacts & IncomingData = Object.assign(
      new RangeFacts(this.set, this.map, start, end),
      rest,
    );
    const grounds = groundsOf(detailListener, facts, STEERING_FACTS);
    const answer = (policy.steer ?? steerAsLinux)(facts, this.set.policyPart);
    if (detailListener)
      this.note(
        'steer',
        answer === 'continue' ? 'the bucket that it continues' : `stream ${answer}`,
        facts,
        grounds,
      );
    return answer;
  }

  /** The request has its route, and the index is still as it was. */
  routed(facts: RequestFacts): void {
    if (!this.isWatched) return;
    const { set } = this;
    const { policy, clock } = set.context.world;
    for (const piece of policy.onOverwrite && facts.isWrite ? facts.cached : [])
      policy.onOverwrite?.(new PieceFacts(set, this.map, piece), set.policyPart);
    if (facts.request.operation === 'discard') return;
    const usage = (set.state.usage ??= createUsageState(clock.nowUs));
    if (policy.writeback && (facts.route !== 'bypass' || facts.cached.length > 0)) this.record(usage, facts);
    usage.now += facts.blocks;
    usage.lastRequestUs = clock.nowUs;
    policy.onAccess?.(facts, set.policyPart);
  }

  private record(usage: UsageState, { block: first, blocks, cached, route }: RequestFacts): void {
    const { map } = this;
    this.survey.noteChange(map.positionOf(first), map.positionOf(first + blocks));
    for (let block = first, next = 0; block < first + blocks; block++) {
      while (next < cached.length && map.blockOf(cached[next].end) <= block) next++;
      const held = next < cached.length && map.blockOf(cached[next].start) < block + 1 ? cached[next] : null;
      const now = usage.now + block - first + 1;
      setUse(usage, block, Use.LastAccess, now);
      setUse(usage, block, Use.Hits, held ? useOf(usage, block, Use.Hits) + 1 : 0);
      if (route === 'writeback' && !held?.isDirty) setUse(usage, block, Use.DirtySince, now);
    }
  }

  evicted(piece: Piece): void {
    this.set.context.world.policy.onEvict?.(new PieceFacts(this.set, this.map, piece), this.set.policyPart);
  }

  /** A bucket does not know its keys, so the whole index is searched. The larger the cache, the more victims share that. */
  willReuse(victims: Set<number>): void {
    const { start, end } = this.map.backing;
    const pieces: Piece[] = [];
    visitCached(this.set, start, end, (piece) => victims.has(piece.bucket) && pieces.push(piece));
    for (const piece of pieces) this.evicted(piece);
  }

  forEachCachedBlock(visit: (block: number) => void): void {
    const { map } = this;
    visitCached(this.set, map.backing.start, map.backing.end, ({ start, end }) => {
      for (let block = Math.floor(map.blockOf(start)); block < map.blockOf(end); block++) visit(block);
    });
  }
}
