// Replays on all cores. The host supplies the workers. Work that is the same is played once, and a worker
// that hangs or dies costs only its own job.

import { formatDuration, MS } from '../../core/base/units.ts';
import type { Assignment, Work } from './format.ts';
import type { Fault, Job, Replayed } from './replay.ts';
import { describeProblems, startOf, tryWork } from './rules.ts';

export interface ReplayWorker {
  /** It rejects with a WorkerDied if the job has killed the worker, and with another error if the worker never worked. */
  replay(job: Job): Promise<Replayed>;
  terminate(): void;
}

export class WorkerDied extends Error {}

export function failedReplay(fault: Fault): Replayed {
  return { values: null, fault, used: { steps: 0, policySteps: 0 }, hasFixedRequests: true };
}

/**
 * The budgets count steps, but a policy can make single steps very slow. For that alone there is a limit on the clock.
 * It is far more than a slow machine needs to use up both budgets.
 */
function patienceMs({ limits, seeds }: Job): number {
  return Math.min(2 ** 31 - 1, seeds.length * (30_000 + limits.steps / 100 + limits.policySteps / 2000));
}

export class Replayer {
  private readonly known = new Map<string, Promise<Replayed>>();
  private readonly idle: ReplayWorker[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly stopping = new AbortController();
  private busy = 0;

  constructor(
    private readonly startWorker: () => ReplayWorker,
    private readonly cores: number,
    private readonly patienceOf: (job: Job) => number = patienceMs,
  ) {}

  /** After `stop` it rejects. */
  replay(assignment: Assignment, work: Work, seeds: number[]): Promise<Replayed> {
    const { scenario, problems } = tryWork(assignment, work);
    if (problems.length > 0)
      return Promise.resolve(failedReplay({ kind: 'broke a rule', reason: describeProblems(problems) }));
    const { hooks, limits } = assignment;
    const job = { start: startOf(assignment), scenario, hooks, limits, seeds };
    const key = JSON.stringify(job);
    const replayed = this.known.get(key) ?? this.inTurn(job);
    this.known.set(key, replayed);
    return replayed;
  }

  /** Ends every worker. */
  stop(): void {
    this.stopping.abort();
    for (const worker of this.idle.splice(0)) worker.terminate();
  }

  private async inTurn(job: Job): Promise<Replayed> {
    if (this.busy < this.cores) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      this.stopping.signal.throwIfAborted();
      return await this.watched(job);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  private async watched(job: Job): Promise<Replayed> {
    const [worker, ms, { signal }] = [
      this.idle.pop() ?? this.startWorker(),
      this.patienceOf(job),
      this.stopping,
    ];
    let giveUp = (): void => undefined;
    const givenUp = new Promise<null>((resolve) => (giveUp = () => resolve(null)));
    const timer = setTimeout(giveUp, ms);
    signal.addEventListener('abort', giveUp);
    try {
      const replayed = await Promise.race([worker.replay(job), givenUp]);
      signal.throwIfAborted();
      if (replayed) return (this.idle.push(worker), replayed);
      const reason = `The replay was stopped after ${formatDuration(ms * MS)} on this computer’s clock.`;
      return failedReplay({ kind: 'too long', reason });
    } catch (error) {
      if (!(error instanceof WorkerDied)) throw error;
      return failedReplay({ kind: 'failed', reason: `The replay crashed: ${error.message}.` });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
      if (!this.idle.includes(worker)) worker.terminate();
    }
  }
}
