// A canvas that fills its place, and is drawn once after each render. Coordinates are CSS pixels.

import { useLayoutEffect, useRef, useState, type MouseEvent, type ReactElement, type RefObject } from 'react';
import { usePage } from '../store/store.ts';
import { TableButton, type Table } from './DataTable.tsx';
import { paletteOf, type Palette } from './palette.ts';
import { useSize, type Size } from './use-size.ts';

export interface Surface extends Size {
  pen: CanvasRenderingContext2D;
  palette: Palette;
}

export interface Point extends Size {
  x: number;
  y: number;
}

interface Props {
  label: string;
  draw: (surface: Surface) => void;
  /** The same data as a table. Null only if that is offered beside the canvas. */
  table: (() => Table) | null;
  onPick?: (point: Point) => void;
  /** The tooltip for a point. */
  describe?: (point: Point) => string;
  frameRef?: RefObject<HTMLDivElement | null>;
}

export function font(pixels: number, weight: number = 400): string {
  return `${weight} ${pixels}px Inter, system-ui, sans-serif`;
}

export function Canvas({ label, draw, table, onPick, describe, frameRef }: Props): ReactElement {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvasRef);
  const theme = usePage((page) => page.theme);

  const [failure, setFailure] = useState<{ error: unknown } | null>(null);
  if (failure) throw failure.error; // for the panel's guard

  const paint = (): void => {
    const canvas = canvasRef.current;
    const pen = canvas?.getContext('2d');
    if (!canvas || !pen || size.width === 0 || size.height === 0) return;
    const ratio = devicePixelRatio * (canvas.currentCSSZoom || 1);
    const [width, height] = [Math.round(size.width * ratio), Math.round(size.height * ratio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    pen.save();
    pen.scale(ratio, ratio);
    draw({ ...size, pen, palette: paletteOf(theme) });
    pen.restore();
  };
  // In a task of its own: together with the other panels' it would keep the page from answering for too long.
  useLayoutEffect(() => {
    const request = setTimeout(() => {
      try {
        paint();
      } catch (error) {
        setFailure({ error });
      }
    });
    return () => clearTimeout(request);
  });

  const pointOf = ({ currentTarget, clientX, clientY }: MouseEvent): Point => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    return {
      ...size,
      x: ((clientX - left) * size.width) / width,
      y: ((clientY - top) * size.height) / height,
    };
  };
  return (
    <div className="fill" ref={frameRef}>
      <canvas
        ref={canvasRef}
        role="img"
        aria-label={label}
        style={{ cursor: onPick ? 'pointer' : undefined }}
        onClick={(event) => onPick?.(pointOf(event))}
        onMouseMove={(event) => (event.currentTarget.title = describe?.(pointOf(event)) ?? '')}
      />
      {table && <TableButton label={label} tableOf={table} />}
    </div>
  );
}
