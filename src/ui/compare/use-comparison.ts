// Drives the worker's comparison, a slice for each frame of the page.

import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { Variant } from '../../core/debug/comparison.ts';
import type { CompareFrame, Goal } from '../../worker/compare/compare-service.ts';
import { engine } from '../store/actions.ts';

/** Requests in a second. */
export const PACES = { slow: 100, medium: 5000, max: Infinity };

interface Driver {
  frame: CompareFrame | null;
  problem: string | null;
  isPlaying: boolean;
  play: () => void;
  pause: () => void;
  /** Starts again, and stops there. */
  jumpTo: (goal: Goal) => void;
}

/** It starts afresh whenever the variants change, and then plays if `playsAtOnce` says so. They are null while they cannot be read. */
export function useComparison(variants: Variant[] | null, pace: number, playsAtOnce: () => boolean): Driver {
  const [frame, setFrame] = useState<CompareFrame | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const [isPlaying, setPlaying] = useState(false);
  const turn = useRef(0);
  /** Set from a change of the variants until they have been started. */
  const pending = useRef<ReturnType<typeof setTimeout>>(undefined);
  const paceRef = useRef(pace);
  useEffect(() => void (paceRef.current = pace), [pace]);

  async function drive(first: Promise<CompareFrame>, end: number): Promise<void> {
    const own = ++turn.current;
    clearTimeout(pending.current);
    pending.current = undefined;
    try {
      for (let [next, lastMs, target] = [await first, performance.now(), -1]; own === turn.current;) {
        setFrame(next);
        setProblem(next.failure);
        setPlaying(!next.finished && next.played < end);
        if (next.finished || next.played >= end) return;
        await new Promise(requestAnimationFrame);
        if (own !== turn.current) return;
        const allowed = (paceRef.current * Math.min(200, 1 - lastMs + (lastMs = performance.now()))) / 1000;
        target =
          end < Infinity ? end : (Math.abs(target - next.played) <= 1 ? target : next.played) + allowed;
        next = await engine.compare.advance(target);
      }
    } catch (error) {
      if (own !== turn.current) return;
      setProblem(messageOf(error));
      setPlaying(false);
    }
  }

  const plan = JSON.stringify(variants);
  useEffect(() => {
    const current = JSON.parse(plan) as Variant[] | null;
    const timer = setTimeout(
      () => current && void drive(engine.compare.start(current), playsAtOnce() ? Infinity : 0),
      200,
    );
    const turns = turn;
    pending.current = timer;
    return () => (clearTimeout(timer), void turns.current++);
  }, [plan, playsAtOnce]);
  useEffect(() => () => void engine.compare.close(), []);

  return {
    frame,
    problem,
    isPlaying: isPlaying && variants !== null,
    play: () =>
      void drive(
        variants && (frame?.finished || problem || pending.current)
          ? engine.compare.start(variants)
          : engine.compare.advance(0),
        Infinity,
      ),
    pause: () => (turn.current++, setPlaying(false)),
    jumpTo: (goal) => void drive(engine.compare.start(variants ?? [], goal), goal.parting.request),
  };
}
