// Which scene an opened picture shows. A scene belongs to one moment of the run, and ends as soon as the run moves.
// It starts when the user asks for it, or when the run has stopped just after such a happening.

import { useEffect, useState } from 'react';
import type { SimEvent } from '../../../core/systems.ts';
import type { Frame } from '../../../worker/frame.ts';
import type { Recorded } from '../../../worker/scenes/record-scene.ts';
import type { SceneKind } from '../../../worker/scenes/script.ts';
import { engine, report } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';

export interface SceneOffer {
  kind: SceneKind;
  /** On its button. */
  label: string;
  /** What is said if the run has none. */
  none: string;
  isCue(event: SimEvent): boolean;
}

export interface ShownScene {
  offer: SceneOffer | undefined;
  /** The happening that the run has stopped just after. */
  cued: SceneKind | null;
  /** Undefined while it is being recorded, and null if there is none. */
  recorded: Recorded | null | undefined;
  /** Tells one showing from the next. */
  id: string;
  choose: (kind: SceneKind | null) => void;
}

/** Null while the run moves. */
function momentOf({ run, playing, isSeeking, timeline }: Frame): string | null {
  return playing || isSeeking ? null : `${run} ${timeline.branch} ${timeline.moment}`;
}

/** The last offer comes first. A command that played many requests is no cue for what happened early in it. */
function cuedKind({ log, timeline, requestsDone, narration }: Frame, offers: SceneOffer[]): SceneKind | null {
  const latest = log.filter(
    ({ moment, played }) => moment === timeline.moment - 1 && played >= requestsDone - 1,
  );
  return narration
    ? null
    : (offers.findLast((offer) => latest.some(({ event }) => offer.isCue(event)))?.kind ?? null);
}

export function useScene(asker: string, offers: SceneOffer[], room: number): ShownScene {
  const moment = useRun(({ frame }) => momentOf(frame));
  const cued = useRun(({ frame }) => cuedKind(frame, offers));
  const [choice, setChoice] = useState<{ kind: SceneKind | null; moment: string | null } | null>(null);
  const [answer, setAnswer] = useState<{ id: string; recorded: Recorded | null } | null>(null);
  // A choice that is made during play belongs to the moment at which the run then stops.
  if (choice && choice.moment !== moment) setChoice(choice.moment === null ? { ...choice, moment } : null);

  const kind = moment === null ? null : choice ? choice.kind : cued;
  const id = `${moment} ${kind}`;
  useEffect(() => {
    if (kind === null || room === 0) return undefined;
    let isWanted = true;
    engine.scenes
      .record(asker, { kind, room })
      .then((recorded) => isWanted && setAnswer({ id, recorded }), report);
    return () => {
      isWanted = false;
      void engine.scenes.giveUp(asker);
    };
  }, [asker, id, kind, room]);

  return {
    offer: offers.find((offer) => offer.kind === kind),
    cued,
    recorded: answer?.id === id ? answer.recorded : undefined,
    id,
    choose(chosen) {
      if (moment === null) void engine.playback.pause();
      setChoice({ kind: chosen, moment });
    },
  };
}
