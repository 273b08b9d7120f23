// Breakpoints on what a hook decides, whether the hook is the user's or the built-in one.

import type { DecidingHook, Detail } from '../base/details.ts';
import { plural } from '../base/units.ts';
import { countLike, type BreakpointRule } from '../system/breakpoint.ts';

interface DecisionRule extends Pick<BreakpointRule<never>, 'title' | 'value' | 'describe'> {
  hook: DecidingHook;
  /** It is given only the decisions of its hook. */
  isHitBy(detail: Detail, value: number): boolean;
}

const answerOf = (detail: Detail): string => (detail.type === 'decided' ? detail.answer : '');
const takenIn = (detail: Detail): number[] => (detail.type === 'decided' && detail.taken) || [];

export const DECISION_RULES: Record<string, DecisionRule> = {
  writeback: {
    hook: 'writeback',
    title: 'Writeback chooses data',
    describe: () => 'a round of writeback',
    isHitBy: () => true,
  },
  'writeback-band': {
    hook: 'writeback',
    title: 'Writeback takes band …',
    value: countLike('10'),
    describe: (band) => `writeback of band ${band}`,
    isHitBy: (detail, band) => takenIn(detail).includes(band),
  },
  'kept-out': {
    hook: 'admit',
    title: 'A request is kept out of the cache',
    describe: () => 'a request that is kept out of the cache',
    isHitBy: (detail) => answerOf(detail) === 'bypass',
  },
  'let-in': {
    hook: 'admit',
    title: 'A request is let into the cache',
    describe: () => 'a request that is let into the cache',
    isHitBy: (detail) => answerOf(detail) !== 'bypass',
  },
  steered: {
    hook: 'steer',
    title: 'Data goes to the bucket of stream …',
    value: countLike('0'),
    describe: (stream) => `data for the open bucket of stream ${stream}`,
    isHitBy: (detail, stream) => answerOf(detail) === `stream ${stream}`,
  },
  merge: {
    hook: 'merge',
    title: 'The drive picks a band to merge',
    describe: () => 'the drive’s choice of a band to merge',
    isHitBy: () => true,
  },
  overtaking: {
    hook: 'schedule',
    title: 'A command passes … older ones',
    value: countLike('1'),
    describe: (count) => `a command that passes at least ${plural(count, 'older one')}`,
    isHitBy: (detail, count) => takenIn(detail)[0] >= count,
  },
  placed: {
    hook: 'place',
    title: 'A block is placed in stream …',
    value: countLike('0'),
    describe: (stream) => `a block for stream ${stream}`,
    isHitBy: (detail, stream) => detail.type === 'placed' && detail.stream === stream,
  },
};
