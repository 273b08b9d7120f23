// A trace as a picture: address against time.

import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { formatBytes, formatDuration, roundUpToPowerOfTwo, SECOND } from '../../core/base/units.ts';
import { isManagement, nameOfRequest } from '../../core/base/zone-commands.ts';
import type { ShownRow } from '../../core/workload/traces/survey.ts';
import { Canvas, font, type Surface } from '../shared/Canvas.tsx';
import { Legend, type LegendItem } from '../shared/Legend.tsx';

const COLOURS = { read: 'clean', write: 'dirty', discard: 'dead' } as const;
const ZONE_COMMAND: LegendItem = { label: 'zone command', colour: 'ink', shape: 'ring' };
const MARGIN = { left: 62, right: 10, top: 8, bottom: 18 };

interface Props {
  points: ShownRow[];
  durationUs: number;
}

function draw({ pen, palette, width, height }: Surface, { points, durationUs }: Props): void {
  const highest = Math.max(4096, ...points.map(({ offsetBytes, lengthBytes }) => offsetBytes + lengthBytes));
  const stepBytes = roundUpToPowerOfTwo(highest / 5);
  const y = scaleLinear([0, highest], [height - MARGIN.bottom, MARGIN.top]);
  // The unit is the one that the labels will have, so that they are round.
  const unitUs = [86400 * SECOND, 3600 * SECOND, 1].find((unit) => durationUs >= 4 * unit) ?? 1;
  const x = scaleLinear(
    [0, durationUs / unitUs || points.length],
    [MARGIN.left + 3, width - MARGIN.right],
  ).clamp(true);
  pen.font = font(11);
  pen.textBaseline = 'middle';
  pen.textAlign = 'right';
  for (let bytes = 0; bytes <= highest; bytes += stepBytes) {
    pen.fillStyle = palette.line;
    pen.fillRect(MARGIN.left, Math.round(y(bytes)), width - MARGIN.left - MARGIN.right, 1);
    pen.fillStyle = palette.muted;
    pen.fillText(bytes === 0 ? '0' : formatBytes(bytes), MARGIN.left - 6, y(bytes));
  }
  pen.textAlign = 'center';
  for (const tick of durationUs > 0 ? x.ticks(7).filter((value) => x(value) < width - 24) : [])
    pen.fillText(tick === 0 ? '0' : formatDuration(tick * unitUs), x(tick), height - 7);
  const side = points.length < 300 ? 5 : 2.2;
  pen.globalAlpha = 0.8;
  pen.strokeStyle = palette.ink;
  points.forEach(({ operation, zoneCommand, timeUs, offsetBytes }, i) => {
    if (operation === 'flush') return;
    const [across, down] = [x(durationUs > 0 ? timeUs / unitUs : i), y(offsetBytes)];
    pen.fillStyle = palette[COLOURS[operation]];
    if (isManagement(zoneCommand)) pen.strokeRect(across - 4, down - 4, 8, 8);
    else pen.fillRect(across - side / 2, down - side / 2, side, side);
  });
}

export function Scatter(props: Props): ReactElement {
  const title = props.durationUs > 0 ? 'Address against time' : 'Address, request by request';
  const legend: LegendItem[] = Object.entries(COLOURS).map(([label, colour]) => ({ label, colour }));
  if (props.points.some(({ zoneCommand }) => isManagement(zoneCommand))) legend.push(ZONE_COMMAND);
  return (
    <figure className="scatter">
      <figcaption className="row">
        <strong className="grow">{title}</strong>
        <Legend items={legend} />
      </figcaption>
      <Canvas
        label={title}
        table={() => ({
          heads: ['Time', 'Operation', 'Offset in bytes'],
          rows: props.points.map((point) => [
            formatDuration(point.timeUs),
            nameOfRequest(point),
            point.offsetBytes,
          ]),
        })}
        draw={(surface) => draw(surface, props)}
      />
    </figure>
  );
}
