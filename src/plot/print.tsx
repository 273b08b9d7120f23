// A plot as an SVG file, outside the page.

import { renderToStaticMarkup } from 'react-dom/server';
import type { PlotData } from './Plot.tsx';
import { Sheet } from './Sheet.tsx';

/** As in the page's light theme. */
const COLOURS: Record<string, string> = {
  panel: '#ffffff',
  line: '#d5d9e0',
  ink: '#171b22',
  muted: '#545d6b',
  'series-1': '#7a3fd1',
  'series-2': '#00838f',
  'series-3': '#9c6b00',
};

export function svgOf(plot: PlotData): string {
  return `${renderToStaticMarkup(<Sheet plot={plot} paint={(colour) => COLOURS[colour]} />)}\n`;
}
