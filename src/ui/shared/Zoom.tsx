// Zooming along a map, by wheel, pinch, drag or button. The worker is told which part is in view.

import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomBehavior } from 'd3-zoom';
import { useEffect, useRef, type ReactElement, type RefObject } from 'react';
import { setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { Icon } from './Icon.tsx';

const FEWEST_SHOWN = 16;

export interface Zoom {
  frameRef: RefObject<HTMLDivElement | null>;
  controls: ReactElement;
}

/** One finger on a map that is not zoomed scrolls the page. */
function isForZooming(event: MouseEvent | TouchEvent, map: Element): boolean {
  if ('touches' in event) return event.touches.length > 1 || zoomTransform(map).k > 1;
  return event.button === 0 && (!event.ctrlKey || event.type === 'wheel');
}

/** `focus` is where the selection lies, as a share of the map. The buttons zoom towards it. */
export function useZoom(map: 'buckets' | 'bands', items: number, focus: number | null): Zoom {
  const frameRef = useRef<HTMLDivElement>(null);
  const behaviourRef = useRef<ZoomBehavior<HTMLDivElement, unknown>>(null);
  const run = useRun(({ info }) => info.run);
  const enlarged = usePage((page) => page.enlarged);
  const isZoomed = usePage(({ view }) => view[map][1] - view[map][0] < 1);

  useEffect(() => {
    const element = frameRef.current;
    if (!element) return undefined;
    const behaviour = zoom<HTMLDivElement, unknown>()
      .filter((event: MouseEvent | TouchEvent) => isForZooming(event, element))
      .scaleExtent([1, Math.max(1, items / FEWEST_SHOWN)])
      .constrain((transform) => {
        const x = Math.min(0, Math.max(transform.x, element.clientWidth * (1 - transform.k)));
        return zoomIdentity.translate(x, 0).scale(transform.k);
      });
    behaviourRef.current = behaviour;
    const selection = select(element).call(behaviour).on('dblclick.zoom', null);
    // A link, or the panel before it was enlarged, may have zoomed already.
    const [start, end] = usePage.getState().view[map];
    behaviour.transform(
      selection,
      zoomIdentity.scale(1 / (end - start)).translate(-start * element.clientWidth, 0),
    );
    behaviour.on('zoom', ({ transform: { x, k } }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      const from = -x / k / (element.clientWidth || 1);
      setView({ [map]: [from, from + 1 / k] });
    });
    return () => void selection.on('.zoom', null);
  }, [map, items, run, enlarged]);

  const zoomBy = (factor: number): void => {
    const [element, behaviour] = [frameRef.current, behaviourRef.current];
    if (!element || !behaviour) return;
    behaviour.scaleBy(select(element), factor);
    if (focus !== null) behaviour.translateTo(select(element), focus * element.clientWidth, 0);
  };
  const controls = (
    <>
      <button
        className="icon small"
        aria-label={`Zoom out of the ${map}`}
        title="Zoom out"
        disabled={!isZoomed}
        onClick={() => zoomBy(1 / 4)}
      >
        <Icon name="minus" />
      </button>
      <button
        className="icon small"
        aria-label={`Zoom into the ${map}`}
        title="Zoom in; then drag to move"
        onClick={() => zoomBy(4)}
      >
        <Icon name="plus" />
      </button>
    </>
  );
  return { frameRef, controls };
}
