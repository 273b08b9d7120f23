// The debugger's state in the page, and what the user can do with it.

import { proxy } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../core/base/errors.ts';
import type { Breakpoint } from '../../core/debug/breakpoints.ts';
import type { Target } from '../../core/debug/timeline.ts';
import type { Answer, Question } from '../../worker/questions/question.ts';
import { breakpointsOf, keepBreakpoints } from '../debug/kept-breakpoints.ts';
import { engine, report } from './actions.ts';
import { usePage } from './store.ts';

interface DebugState {
  breakpoints: Breakpoint[];
  /** Whether the run stops when the user's policy calls `pause`. */
  heedsPauses: boolean;
  /** The question that is being answered, or its answer. */
  asked: { question: Question; share: number; answer?: Answer; problem?: string } | null;
}

export const useDebug = create<DebugState>(() => ({ breakpoints: [], heedsPauses: true, asked: null }));

export function seek(target: Target): void {
  engine.debug.seek(target).catch(report);
}

export function setBreakpoints(breakpoints: Breakpoint[]): void {
  const { info } = usePage.getState();
  if (info) keepBreakpoints(info.id, breakpoints);
  useDebug.setState({ breakpoints });
  void engine.debug.setBreakpoints(breakpoints);
}

export function heedPauses(heedsPauses: boolean): void {
  useDebug.setState({ heedsPauses });
  void engine.debug.heedPauses(heedsPauses);
}

export function dismissAnswer(): void {
  useDebug.setState({ asked: null });
  void engine.debug.giveUp();
}

export function ask(question: Question): void {
  const update = (changes: Partial<NonNullable<DebugState['asked']>>): void =>
    useDebug.setState(({ asked }) =>
      asked?.question === question ? { asked: { ...asked, ...changes } } : {},
    );
  useDebug.setState({ asked: { question, share: 0 } });
  usePage.setState({ tab: 'Debug' });
  engine.playback
    .pause()
    .then(() =>
      engine.debug.ask(
        question,
        proxy((share: number) => update({ share })),
      ),
    )
    .then(
      (answer) => answer && update({ answer }),
      (error) => update({ problem: messageOf(error) }),
    );
}

/** An answer is about one branch of one run. Breakpoints stay through a restart of the project. */
usePage.subscribe(({ info, frame }, before) => {
  if (info?.run === before.info?.run && frame?.timeline.branch === before.frame?.timeline.branch) return;
  dismissAnswer();
  if (!info || info.run === before.info?.run) return;
  useDebug.setState({ heedsPauses: true });
  setBreakpoints(info.id === before.info?.id ? useDebug.getState().breakpoints : breakpointsOf(info.id));
});
