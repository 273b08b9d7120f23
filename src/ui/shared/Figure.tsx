// A plot with its title and legend drawn in, and buttons that save it as SVG or PNG.

import { useRef, type ReactElement, type ReactNode } from 'react';
import { report } from '../store/actions.ts';
import { download } from './download.ts';
import { css } from './palette.ts';
import { Plot, type PlotData } from './Plot.tsx';

const WIDTH = 644;
const PLOT_HEIGHT = 250;
const LEGEND_ROW = 16;
const PNG_SCALE = 3;
const STYLES = ['fill', 'stroke', 'font-family', 'font-size', 'font-weight'];

/** A file has no style sheet, so the theme's colours and fonts are written into it. */
function standalone(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  svg.querySelectorAll('*').forEach((element, i) => {
    const style = getComputedStyle(element);
    for (const name of STYLES.slice(0, element.tagName === 'text' ? undefined : 2))
      copies[i].setAttribute(name, style.getPropertyValue(name));
    for (const name of ['class', 'style']) copies[i].removeAttribute(name);
  });
  return new XMLSerializer().serializeToString(copy);
}

async function pngOf(svg: SVGSVGElement): Promise<Blob> {
  const image = Object.assign(new Image(), {
    src: `data:image/svg+xml,${encodeURIComponent(standalone(svg))}`,
  });
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** Left to right, in as many rows as it takes. A text's width is estimated. */
function legendPlaces(labels: string[]): [x: number, row: number][] {
  let [x, row] = [0, 0];
  return labels.map((label) => {
    const width = 40 + 6 * label.length;
    if (x > 0 && x + width > WIDTH - 20) [x, row] = [0, row + 1];
    return [(x += width) - width, row];
  });
}

export function Figure({
  plot,
  name,
  children,
}: {
  plot: PlotData;
  name: string;
  children?: ReactNode;
}): ReactElement {
  const svgRef = useRef<SVGSVGElement>(null);
  const places = plot.curves.length > 1 ? legendPlaces(plot.curves.map(({ label }) => label)) : [];
  const top = 32 + LEGEND_ROW * ((places.at(-1)?.[1] ?? -1) + 1);
  const height = top + PLOT_HEIGHT + 24;
  const save = async (extension: 'svg' | 'png'): Promise<void> => {
    if (svgRef.current)
      download(
        extension === 'svg' ? standalone(svgRef.current) : await pngOf(svgRef.current),
        name,
        extension,
      );
  };
  return (
    <figure className="figure">
      <svg
        ref={svgRef}
        role="img"
        aria-label={plot.title}
        width={WIDTH}
        height={height}
        viewBox={`0 0 ${WIDTH} ${height}`}
      >
        <rect width={WIDTH} height={height} fill={css('panel')} />
        <text x={10} y={20} style={{ fontSize: 14, fontWeight: 600 }}>
          {plot.title}
        </text>
        {places.map(([x, row], i) => {
          const { label, colour, dash, isDotted } = plot.curves[i];
          return (
            <g key={i} transform={`translate(${10 + x},${38 + row * LEGEND_ROW})`}>
              <path
                d="M0,-4h18"
                stroke={css(colour)}
                strokeWidth={2}
                strokeDasharray={isDotted ? '2 4' : dash}
              />
              <text x={23}>{label}</text>
            </g>
          );
        })}
        <g transform={`translate(8,${top})`}>
          <Plot plot={plot} width={WIDTH - 16} height={PLOT_HEIGHT} />
        </g>
        <text x={WIDTH / 2 + 20} y={height - 8} textAnchor="middle" className="muted">
          {plot.x.title}
        </text>
      </svg>
      <figcaption className="fields">
        {children}
        <span className="grow" />
        <button onClick={() => void save('svg').catch(report)}>Save as SVG</button>
        <button onClick={() => void save('png').catch(report)}>Save as PNG</button>
      </figcaption>
    </figure>
  );
}
