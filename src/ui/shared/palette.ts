// The theme's colours, for canvases, which cannot use CSS variables.

import type { Theme } from '../store/store.ts';

const NAMES = [
  'panel',
  'inset',
  'line',
  'ink',
  'muted',
  'link',
  'clean',
  'copy',
  'dirty',
  'free',
  'incoming',
  'btree',
  'journal',
  'empty',
  'dead',
  'unknown',
  'sweep',
  'destroyed',
  'scale-low',
  'scale-high',
  'series-1',
  'series-2',
  'series-3',
] as const;

export type Colour = (typeof NAMES)[number];
export type Palette = Record<Colour, string>;

const palettes = new Map<Theme, Palette>();

/** The theme must be the one on show. */
export function paletteOf(theme: Theme): Palette {
  let palette = palettes.get(theme);
  if (!palette) {
    const style = getComputedStyle(document.documentElement);
    palette = Object.fromEntries(
      NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
    ) as Palette;
    palettes.set(theme, palette);
  }
  return palette;
}

export function css(colour: string): string {
  return `var(--${colour})`;
}
