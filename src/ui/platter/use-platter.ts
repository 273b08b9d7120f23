// Joins a picture of the platter to the open run: it asks the worker for the platter, and hands each frame to the animator.

import { useEffect, useLayoutEffect, useState } from 'react';
import type { PlatterView } from '../../worker/platter/view.ts';
import { paletteOf } from '../shared/palette.ts';
import { engine, prefersStillness, report, setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { Animator, NO_CLOSE_UPS, type Status } from './animator.ts';
import { bandAt, startOfBand } from './focus.ts';

export interface Wishes {
  /** It is a small picture beside the bands, with no close-up and no slow motion. */
  isSmall: boolean;
  /** Null until the user chooses. The picture then closes in on a band that is selected or being cleaned. */
  zoom: number | null;
  hasTwin: boolean;
  /** The platter turns on while the run is paused. */
  idles: boolean;
}

export interface Platter {
  animator: Animator;
  view: PlatterView | null;
  status: Status | null;
  zoom: number;
  /** Why the user's last read or write failed. */
  refusal: string | null;
  poke: (operation: 'read' | 'write', place: number) => Promise<void>;
}

export function usePlatter({ isSmall, zoom: chosenZoom, hasTwin, idles }: Wishes): Platter {
  const frame = useRun((run) => run.frame);
  const theme = usePage((page) => page.theme);
  const speed = usePage((page) => page.playback.speed);
  const drive = usePage((page) => page.view.disk);
  const [status, setStatus] = useState<Status | null>(null);
  const [failure, setFailure] = useState<{ error: unknown } | null>(null);
  const [refused, setRefused] = useState<{ text: string; moment: number } | null>(null);
  const [animator] = useState(() => new Animator(setStatus, (error) => setFailure({ error })));
  if (failure) throw failure.error; // for the panel's guard

  const view = frame.platter;
  const selected = usePage(({ view: { selection } }) =>
    selection?.kind === 'band' && frame.disk ? selection.band : null,
  );
  const isCleaning = frame.narration?.event.type === 'cleaning';
  const zoom = isSmall ? 0 : (chosenZoom ?? Number(selected !== null || isCleaning));

  const closeUps = JSON.stringify(status?.closeUps ?? NO_CLOSE_UPS);
  useEffect(
    () =>
      setView({
        platter: {
          rings: isSmall ? 8 : 22,
          ...(JSON.parse(closeUps) as Status['closeUps']),
          hasTwin: hasTwin && !isSmall,
        },
      }),
    [isSmall, closeUps, hasTwin],
  );
  useEffect(() => () => (animator.stop(), setView({ platter: undefined })), [animator]);

  useLayoutEffect(() => {
    if (!view) return;
    const isStill = prefersStillness();
    const surfaces = view.twin && 'surface' in view.twin ? [view.surface, view.twin.surface] : [view.surface];
    const settings = { palette: paletteOf(theme), zoom, isStill, idles: idles && zoom === 0 };
    animator.show({ frame, surfaces, speed, replays: !isSmall && !isStill, ...settings });
  }, [animator, frame, view, theme, speed, zoom, idles, isSmall]);

  const hasView = view !== null;
  useEffect(() => {
    const rings = usePage.getState().frame?.platter?.surface.rings;
    const [focus] = animator.focuses;
    if (selected === null || !rings || selected === focus.band) return;
    focus.lookAt(selected, startOfBand(rings, selected) + 0.5);
    animator.wake();
  }, [animator, selected, hasView]);

  async function poke(operation: 'read' | 'write', at: number): Promise<void> {
    if (!view) return;
    const shownUs = idles ? animator.time.shown(0).timeUs : undefined;
    animator.focuses[0].lookAt(bandAt(view.surface.rings, at), at);
    try {
      const { refusal, moment } = await engine.platter.poke({ operation, drive, at, shownUs });
      setRefused(refusal === null ? null : { text: refusal, moment });
    } catch (error) {
      report(error);
    }
  }
  const refusal = refused?.moment === frame.timeline.moment ? refused.text : null;
  return { animator, view, status, zoom, refusal, poke };
}
