// The canvas of one platter, and what the mouse, the fingers and the keys do on it.

import {
  useEffect,
  useEffectEvent,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import { clamp } from '../../core/base/units.ts';
import type { Surface } from '../../worker/platter/view.ts';
import { TableButton } from '../shared/DataTable.tsx';
import { useSize } from '../shared/use-size.ts';
import type { Animator } from './animator.ts';
import { bandAt } from './focus.ts';
import { fractionOf } from './moment.ts';
import { platterTable } from './sentences.ts';

/** A wheel or a pinch moves the zoom by one step in this time. */
const ZOOM_PAUSE_MS = 500;
const KEYS = 'The arrow keys choose a place, Enter writes there, R reads it, and plus and minus zoom.';

export interface Handles {
  /** A click, or Enter. */
  onPick: (place: number) => void;
  onRead?: (place: number) => void;
  /** Absent in the small picture, which takes only clicks. */
  onZoom?: (steps: number) => void;
  onPickBand?: (band: number) => void;
}

interface Props {
  animator: Animator;
  surface: Surface;
  /** The twin is only looked at. */
  handles: Handles | null;
}

export function PlatterCanvas({ animator, surface, handles }: Props): ReactElement {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvasRef);
  const index = handles ? 0 : 1;
  const isWorked = handles?.onZoom !== undefined;
  const label = handles
    ? 'The platter, its arm and its head'
    : 'A conventional platter that takes the same writes';
  useEffect(() => {
    animator.attach(index, canvasRef.current);
    animator.wake();
    return () => animator.attach(index, null);
  }, [animator, index, size]);

  const placeOf = ({ clientX, clientY }: { clientX: number; clientY: number }): number | null => {
    const box = canvasRef.current?.getBoundingClientRect();
    if (!box || !handles) return null;
    return animator.placeAt({
      x: ((clientX - box.left) * size.width) / box.width,
      y: ((clientY - box.top) * size.height) / box.height,
    });
  };
  const lookAt = (place: number | null): void => {
    if (place !== null) animator.focuses[0].lookAt(bandAt(surface.rings, place), place);
  };
  const zoomAt = useEffectEvent((point: { clientX: number; clientY: number }, steps: number): void => {
    if (steps > 0) lookAt(placeOf(point));
    handles?.onZoom?.(steps);
  });
  useEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas || !isWorked) return undefined;
    let [zoomedMs, spread] = [-Infinity, 0];
    const zoom = (event: Event, point: Touch | WheelEvent, amount: number): void => {
      event.preventDefault();
      if (amount === 0 || event.timeStamp - zoomedMs < ZOOM_PAUSE_MS) return;
      zoomedMs = event.timeStamp;
      zoomAt(point, Math.sign(amount));
    };
    const onWheel = (event: WheelEvent): void => zoom(event, event, -event.deltaY);
    const onTouch = (event: TouchEvent): void => {
      if (event.touches.length !== 2) return;
      const [a, b] = event.touches;
      const now = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      const amount = event.type === 'touchmove' && Math.abs(now - spread) > 30 ? now - spread : 0;
      if (amount !== 0 || event.type === 'touchstart') spread = now;
      zoom(event, a, amount);
    };
    const listening = new AbortController();
    const options = { passive: false, signal: listening.signal };
    canvas.addEventListener('wheel', onWheel, options);
    canvas.addEventListener('touchstart', onTouch, options);
    canvas.addEventListener('touchmove', onTouch, options);
    return () => listening.abort();
  }, [isWorked]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const place = animator.cursor ?? animator.focuses[0].place;
    const columns = surface.grids.at(0)?.spotsPerTrack ?? 96;
    const [{ firstTrack, tracks }] = surface.rings.slice(-1);
    const move = (rows: number, cells: number): void => {
      const stride = event.shiftKey ? Math.ceil((firstTrack + tracks) / surface.rings.length) : 1;
      const track = clamp(Math.floor(place) + rows * stride, 0, firstTrack + tracks - 1);
      animator.pointAt(track + fractionOf((Math.floor(fractionOf(place) * columns) + cells + 0.5) / columns));
      lookAt(animator.cursor);
    };
    const actions: Partial<Record<string, () => void>> = {
      ArrowUp: () => move(-1, 0),
      ArrowDown: () => move(1, 0),
      ArrowLeft: () => move(0, -1),
      ArrowRight: () => move(0, 1),
      Enter: () => handles?.onPick(place),
      r: () => handles?.onRead?.(place),
      '+': () => handles?.onZoom?.(1),
      '=': () => handles?.onZoom?.(1),
      '-': () => handles?.onZoom?.(-1),
    };
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  function onClick(event: MouseEvent): void {
    const place = placeOf(event);
    if (place !== null) (event.shiftKey ? handles?.onRead : handles?.onPick)?.(place);
    animator.pointAt(null);
  }

  return (
    <div className="fill">
      <canvas
        ref={canvasRef}
        role={isWorked ? 'application' : 'img'}
        aria-label={label}
        aria-description={isWorked ? KEYS : undefined}
        tabIndex={isWorked ? 0 : undefined}
        onKeyDown={onKeyDown}
        onFocus={() => animator.pointAt(animator.focuses[0].place)}
        onBlur={() => animator.pointAt(null)}
        // A click leaves the arrow keys to the run and the lesson.
        onMouseDown={(event) => event.preventDefault()}
        onClick={onClick}
        onMouseMove={(event) => {
          const place = placeOf(event);
          event.currentTarget.style.cursor = place === null ? '' : 'pointer';
          if (isWorked) animator.pointAt(place);
        }}
        onMouseLeave={() => animator.pointAt(null)}
      />
      <TableButton label={label} tableOf={() => platterTable(surface, handles?.onPickBand)} />
    </div>
  );
}
