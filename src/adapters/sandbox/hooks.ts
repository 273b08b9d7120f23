// The hooks of a user's module as functions of the host's. Each passes on only an answer that is legal.

import type { Admission } from '../../core/base/policy-api.d.ts';
import type { HookName, Placement, Policy, PolicyPart } from '../../core/base/policy-interface.ts';
import { Picks } from './picks.ts';

const MOST_STREAMS = 16;
const MOST_CACHE_STREAMS = 2 ** 31;

/** What a hook has returned: a number, one of its words, or else a description of what it was. */
export type Answer = number | string | { misfit: string };

export interface Caller {
  call(name: HookName, given: object, part: PolicyPart, items?: number, picks?: Picks): Answer;
  fail(name: string, cause: string): never;
}

const shown = (answer: Answer): string => (typeof answer === 'object' ? answer.misfit : String(answer));

export function placementOf(caller: Caller, streams: unknown, forCleaner: unknown): Placement {
  if (!Array.isArray(streams) || streams.length < 1 || streams.length > MOST_STREAMS)
    caller.fail(
      'place',
      `place needs the names of 1 to ${MOST_STREAMS} streams: export const streams = ['hot', 'cold']`,
    );
  const all = [...streams.keys()];
  const allowed = forCleaner ?? all;
  if (
    !Array.isArray(allowed) ||
    allowed.length === 0 ||
    allowed.some((stream: number) => !all.includes(stream))
  )
    caller.fail(
      'cleanerStreams',
      `cleanerStreams must list some of the streams, from 0 to ${all.length - 1}`,
    );
  return {
    streams: streams.map((name) => String(name).slice(0, 60)),
    cleanerStreams: new Set(allowed).size,
    streamOf(block, part) {
      const stream = caller.call('place', block, part);
      const choices: unknown[] = block.fromStream < 0 ? all : allowed;
      if (typeof stream === 'number' && choices.includes(stream)) return stream | 0;
      return caller.fail(
        'place',
        `place returned ${shown(stream)}, and must return one of ${choices.join(', ')}`,
      );
    },
  };
}

export function hooksOfModule(caller: Caller): Required<Pick<Policy, Exclude<HookName, 'place'>>> {
  function takeOne(
    name: HookName,
    what: string,
    round: { candidates: readonly number[]; take(id: number): void },
    part: PolicyPart,
    { obstacle, items, mayRest = false }: { obstacle: string; items: number; mayRest?: boolean },
  ): void {
    const picks = Picks.oneOf(what, round, obstacle);
    caller.call(name, round, part, items, picks);
    if (picks.taken.size === 0 && !mayRest)
      caller.fail(name, `${name} took none of the candidates; call round.take(${what})`);
    for (const id of picks.taken) round.take(id);
  }

  return {
    replace(round, part) {
      const picks = new Picks('bucket', round.wanted, (bucket) => round.obstacle(bucket));
      caller.call('replace', round, part, 6 * round.prio.length, picks);
      if (picks.taken.size === 0 && round.candidates.length > 0)
        caller.fail(
          'replace',
          `replace took none of the ${round.candidates.length} candidates; call round.take(bucket)`,
        );
      for (const bucket of picks.taken) round.take(bucket);
    },
    clean: (round, part) =>
      takeOne('clean', 'band', round, part, { obstacle: 'not full', items: 4 * round.liveBlocks.length }),
    merge: (round, part) =>
      takeOne('merge', 'band', round, part, {
        obstacle: 'not waiting in the persistent cache',
        items: 4 * part.counts.band,
        mayRest: round.reason === 'idle',
      }),
    schedule: (round, part) =>
      takeOne('schedule', 'command', round, part, { obstacle: 'no candidate', items: 0 }),
    writeback: (round, part) =>
      void caller.call('writeback', round, part, 8 * part.counts.band + round.cacheBlocks),
    admit(request, part) {
      const answer = caller.call('admit', request, part, request.blocks);
      if (typeof answer === 'string') return answer as Admission;
      return caller.fail(
        'admit',
        `admit returned ${shown(answer)}, and must return 'cache', 'bypass', 'writethrough' or 'writeback'`,
      );
    },
    steer(data, part) {
      const answer = caller.call('steer', data, part);
      if (
        typeof answer === 'number' &&
        Number.isInteger(answer) &&
        answer >= 0 &&
        answer < MOST_CACHE_STREAMS
      )
        return answer | 0;
      if (answer !== 'continue')
        caller.fail(
          'steer',
          `steer returned ${shown(answer)}, and must return a whole number from 0, or 'continue'`,
        );
      return data.isContinuation
        ? answer
        : caller.fail('steer', "steer returned 'continue', but data.isContinuation is false");
    },
    onAccess: (access, part) => void caller.call('onAccess', access, part, access.blocks),
    onOverwrite: (data, part) => void caller.call('onOverwrite', data, part),
    onEvict: (data, part) => void caller.call('onEvict', data, part),
  };
}
