// Replays in the page, in workers of their own, so that the lab plays on and a replay can be stopped at once.

import { wrap } from 'comlink';
import { useEffect } from 'react';
import { create } from 'zustand';
import type { Assignment, Work } from '../../classroom/assignments/format.ts';
import type { Replayed } from '../../classroom/assignments/replay.ts';
import { Replayer, type ReplayWorker } from '../../classroom/assignments/replayer.ts';
import { messageOf } from '../../core/base/errors.ts';
import type { HandInRunner } from '../../worker/compare/sweep-worker.ts';
import { sweepWorkerAddress } from '../store/downloads.ts';

/** The sweep's worker has the whole simulator in it already, so it replays too. */
function startWorker(script: string): ReplayWorker {
  const worker = new Worker(script, { type: 'module' });
  const remote = wrap<HandInRunner>(worker);
  const failure = new Promise<never>((_, reject) =>
    worker.addEventListener('error', ({ message }) =>
      reject(new Error(`A worker failed: ${message || 'it could not be loaded'}.`)),
    ),
  );
  return {
    replay: (job) => Promise.race([remote.replay(job), failure]),
    terminate: () => worker.terminate(),
  };
}

export async function newReplayer(cores: number): Promise<Replayer> {
  const script = await sweepWorkerAddress();
  return new Replayer(() => startWorker(script), cores);
}

export interface Check {
  /** Null until it is known. */
  replayed: Replayed | null;
  /** Why the page could not replay at all. */
  problem: string | null;
}

export interface Checked {
  assignment: Assignment;
  work: Work;
  seeds: number[];
}

type Lane = 'student' | 'start' | 'solution';

const WAITING: Check = { replayed: null, problem: null };
/** Someone who types a value is not kept waiting by the replays of its first digits. */
const SETTLE_MS = 150;

const useChecks = create<Partial<Record<Lane, Check & { key: string }>>>(() => ({}));

function keyOf({ assignment: { scenario, settings, hooks, limits }, work, seeds }: Checked): string {
  return JSON.stringify([scenario, settings, hooks, limits, work, seeds]);
}

/** The result of the check that some other component keeps going. */
export function useCheckResult(lane: Lane, checked: Checked | null): Check {
  const key = checked && keyOf(checked);
  return useChecks((checks) => (checks[lane]?.key === key ? checks[lane] : WAITING));
}

/** Replays whenever the work changes. A replay that is no longer wanted is stopped. */
export function useCheck(lane: Lane, checked: Checked | null): Check {
  const key = checked && keyOf(checked);
  useEffect(() => {
    const last = useChecks.getState()[lane];
    if (!checked || key === null || (last?.key === key && last.replayed)) return;
    let [replayer, isWanted] = [null as Replayer | null, true];
    async function check({ assignment, work, seeds }: Checked): Promise<Check> {
      try {
        replayer = await newReplayer(1);
        return isWanted ? { ...WAITING, replayed: await replayer.replay(assignment, work, seeds) } : WAITING;
      } catch (error) {
        return { ...WAITING, problem: messageOf(error) };
      } finally {
        replayer?.stop();
      }
    }
    const show = (result: Check): void =>
      void (isWanted && useChecks.setState({ [lane]: { ...result, key } }));
    const timer = setTimeout(() => void check(checked).then(show), SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      replayer?.stop();
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the key holds all of `checked` that a replay reads
  }, [lane, key]);
  return useCheckResult(lane, checked);
}
