// A canvas that fills its place, and is drawn once whenever it is rendered. Coordinates are CSS pixels.

import { useLayoutEffect, useRef, type MouseEvent, type ReactElement, type RefObject } from 'react';
import { usePage } from '../store/store.ts';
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
  onPick?: (point: Point) => void;
  /** The tooltip for a point. */
  describe?: (point: Point) => string;
  frameRef?: RefObject<HTMLDivElement | null>;
}

export function font(pixels: number, weight: number = 400): string {
  return `${weight} ${pixels}px Inter, system-ui, sans-serif`;
}

export function Canvas({ label, draw, onPick, describe, frameRef }: Props): ReactElement {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvasRef);
  const theme = usePage((page) => page.theme);

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    const pen = canvas?.getContext('2d');
    if (!canvas || !pen || size.width === 0 || size.height === 0) return;
    const [width, height] = [
      Math.round(size.width * devicePixelRatio),
      Math.round(size.height * devicePixelRatio),
    ];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    draw({ ...size, pen, palette: paletteOf(theme) });
    pen.restore();
  });

  const pointOf = ({ nativeEvent }: MouseEvent): Point => ({
    ...size,
    x: nativeEvent.offsetX,
    y: nativeEvent.offsetY,
  });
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
    </div>
  );
}
