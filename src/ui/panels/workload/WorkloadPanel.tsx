// The latest requests, each a dot at its address, falling as it ages.

import type { ReactElement } from 'react';
import { ROUTES, type Route } from '../../../core/base/events.ts';
import { formatBytes, formatSectors } from '../../../core/base/units.ts';
import type { RunInfo } from '../../../worker/engine.ts';
import type { Frame } from '../../../worker/frame.ts';
import { Canvas, font, type Surface } from '../../shared/Canvas.tsx';
import { Legend, type LegendItem } from '../../shared/Legend.tsx';
import type { Colour } from '../../shared/palette.ts';
import { Panel } from '../../shared/Panel.tsx';
import { select } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';
import { requestSentence } from '../log/sentences.ts';

const MARGIN = 56;

const LEGEND: LegendItem[] = [
  { label: 'write kept in the cache', colour: 'dirty', shape: 'dot' },
  { label: 'read hit', colour: 'clean', shape: 'dot' },
  { label: 'went to the disk', colour: 'ink', shape: 'dot' },
];

function colourOf(route: Route): Colour {
  return route === 'writeback' ? 'dirty' : route === 'hit' ? 'clean' : 'ink';
}

function drawRequests(
  { pen, palette, width, height }: Surface,
  { sectors, routes }: Frame['recent'],
  volumeSectors: number,
): void {
  const span = width - 2 * MARGIN;
  pen.fillStyle = palette.inset;
  pen.beginPath();
  pen.roundRect(MARGIN - 4, 0, span + 8, height, 4);
  pen.fill();
  pen.font = font(11);
  pen.fillStyle = palette.muted;
  pen.textBaseline = 'middle';
  pen.fillText('address 0', 0, height / 2);
  pen.fillText(formatSectors(volumeSectors), width - MARGIN + 9, height / 2, MARGIN - 9);
  sectors.forEach((sector, i) => {
    const age = (sectors.length - 1 - i) / Math.max(sectors.length, 50);
    pen.globalAlpha = 1 - 0.6 * age;
    pen.fillStyle = palette[colourOf(ROUTES[routes[i]])];
    pen.beginPath();
    pen.arc(
      MARGIN + (sector / volumeSectors) * span,
      4 + age * (height - 7),
      i === sectors.length - 1 ? 4 : 2.2,
      0,
      2 * Math.PI,
    );
    pen.fill();
  });
}

function describeWorkload({ trace, scenario: { workload } }: RunInfo): string {
  if (trace) return `Replaying ${trace.fileName}`;
  return `${formatBytes(workload.request_size)} requests, ${workload.pattern}, ${workload.read_percent}% reads`;
}

export function WorkloadPanel(): ReactElement {
  const info = useRun((run) => run.info);
  const recent = useRun(({ frame }) => frame.recent);
  const isPlaying = useRun(({ frame }) => frame.playing);
  const caption = recent.last && !isPlaying ? requestSentence(recent.last) : describeWorkload(info);
  return (
    <Panel
      title="Workload"
      className="workload"
      caption={caption}
      controls={
        <Legend
          items={info.scenario.cache.enabled ? LEGEND : [{ ...LEGEND[2], label: 'a recent request' }]}
        />
      }
    >
      <Canvas
        label="The addresses of the latest requests"
        draw={(surface) => drawRequests(surface, recent, info.volumeSectors)}
        onPick={({ x, width }) => {
          const wanted = ((x - MARGIN) / (width - 2 * MARGIN)) * info.volumeSectors;
          const nearest = recent.sectors
            .toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))
            .at(0);
          if (nearest !== undefined) select({ kind: 'sector', sector: nearest });
        }}
      />
    </Panel>
  );
}
