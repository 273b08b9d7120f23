// A plot, with buttons that save it as SVG or PNG.

import { useRef, type ReactElement, type ReactNode } from 'react';
import type { PlotData } from '../../plot/Plot.tsx';
import { Sheet } from '../../plot/Sheet.tsx';
import { report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { download } from './download.ts';
import { paletteOf, type Colour } from './palette.ts';

const PNG_SCALE = 3;

async function pngOf(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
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
  const palette = paletteOf(usePage((page) => page.theme));
  const save = async (extension: 'svg' | 'png'): Promise<void> => {
    const svg = svgRef.current && new XMLSerializer().serializeToString(svgRef.current);
    if (svg) download(extension === 'svg' ? svg : await pngOf(svg), name, extension);
  };
  return (
    <figure className="figure">
      <Sheet ref={svgRef} plot={plot} paint={(colour) => palette[colour as Colour]} />
      <figcaption className="fields">
        {children}
        <span className="grow" />
        <button onClick={() => void save('svg').catch(report)}>Save as SVG</button>
        <button onClick={() => void save('png').catch(report)}>Save as PNG</button>
      </figcaption>
    </figure>
  );
}
