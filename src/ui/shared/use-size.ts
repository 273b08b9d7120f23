import { useLayoutEffect, useState, type RefObject } from 'react';

export interface Size {
  width: number;
  height: number;
}

/** Also gives the CSS zoom, which cannot be asked for while drawing without forcing a layout. */
export function useSize(ref: RefObject<Element | null>): Size & { zoom: number } {
  const [size, setSize] = useState({ width: 0, height: 0, zoom: 1 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect, target }]) =>
      setSize({
        width: Math.floor(contentRect.width),
        height: Math.floor(contentRect.height),
        zoom: target.currentCSSZoom || 1,
      }),
    );
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}
