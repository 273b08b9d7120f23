// The latest requests, each a dot at its address, falling as it ages.

import type { ReactElement } from 'react';
import { ROUTES, type Route } from '../../../core/base/events.ts';
import { formatBytes, formatSectors, SECTOR_BYTES } from '../../../core/base/units.ts';
import { managementCount } from '../../../core/base/zone-commands.ts';
import { traitsOf } from '../../../core/scenario/choose-system.ts';
import type { FileWorkload } from '../../../core/workload/file-workloads.ts';
import type { Frame } from '../../../worker/frame.ts';
import type { RunInfo } from '../../../worker/projects/run-info.ts';
import type { VolumeView } from '../../../worker/views/machine.ts';
import { Canvas, font, type Surface } from '../../shared/Canvas.tsx';
import { Legend, type LegendItem } from '../../shared/Legend.tsx';
import type { Colour } from '../../shared/palette.ts';
import { Panel } from '../../shared/Panel.tsx';
import { select } from '../../store/actions.ts';
import { follow, useFollowing } from '../../store/following.ts';
import { useRun } from '../../store/store.ts';
import { useSystem } from '../../systems.ts';
import { requestSentence } from '../log/sentences.ts';
import { requestsTable } from '../tables.ts';
import './workload.css';

const MARGIN = 56;

const LEGEND: LegendItem[] = [{ label: 'a recent request', colour: 'ink', shape: 'dot' }];
const ZONE_COMMAND: LegendItem = { label: 'zone command', colour: 'ink', shape: 'ring' };

const FILE_CAPTIONS: Record<FileWorkload, string> = {
  ageing: 'Reads, deletes and creates files',
  'write-once': 'Writes large files once',
  'small-updates': 'Makes small changes to large files',
};

const PATTERN_CAPTIONS: Record<RunInfo['scenario']['workload']['pattern'], string> = {
  sequential: 'in order',
  uniform: 'at random places',
  zipf: 'that favour a few places',
  'hot-cold': 'to a hot and a cold area',
  append: 'that fill bands in order',
  'zone-append': 'appended to zones',
};

function colourOf(route: Route): Colour {
  return route === 'writeback' ? 'dirty' : route === 'hit' ? 'clean' : 'ink';
}

/** The volumes lie side by side, each as wide as the others. */
function placeOf({ volumes, sectors }: Frame['recent'], i: number, sizes: number[]): number {
  return (volumes[i] + sectors[i] / (sizes.at(volumes[i]) ?? Infinity)) / sizes.length;
}

function drawRequests(
  { pen, palette, width, height }: Surface,
  recent: Frame['recent'],
  volumes: VolumeView[],
): void {
  const span = width - 2 * MARGIN;
  const sizes = volumes.map(({ bytes }) => bytes / SECTOR_BYTES);
  pen.font = font(11);
  pen.textBaseline = 'middle';
  volumes.forEach(({ name }, i) => {
    const x = MARGIN + (i * span) / volumes.length;
    pen.fillStyle = palette.inset;
    pen.fillRect(x - 2, 0, span / volumes.length - 2, height);
    pen.fillStyle = palette.muted;
    const label = volumes.length > 8 ? String(i) : name;
    if (volumes.length > 1)
      pen.fillText(label, x + span / volumes.length - pen.measureText(label).width - 8, height / 2);
  });
  pen.fillText(volumes.length > 1 ? 'address' : 'sector 0', 0, height / 2);
  if (volumes.length === 1) pen.fillText(formatSectors(sizes[0]), width - MARGIN + 4, height / 2, MARGIN - 4);
  pen.strokeStyle = palette.ink;
  recent.routes.forEach((route, i, { length }) => {
    const age = (length - 1 - i) / Math.max(length, 50);
    pen.globalAlpha = 1 - 0.6 * age;
    pen.fillStyle = palette[colourOf(ROUTES[route])];
    const [x, y] = [MARGIN + placeOf(recent, i, sizes) * (span - 4), 4 + age * (height - 7)];
    if (recent.zoneCommands[i] > 0) return pen.strokeRect(x - 3.5, y - 3.5, 7, 7);
    pen.beginPath();
    pen.arc(x, y, i === length - 1 ? 4 : 2.2, 0, 2 * Math.PI);
    pen.fill();
  });
}

function describeWorkload({ trace, scenario }: RunInfo, phase: number, byHand: string): string {
  const { workload, phases } = scenario;
  if (trace) return `Replaying ${trace.fileName}`;
  if (phases.length > 0)
    return `Phase ${phase + 1} of ${phases.length}${phases[phase].name && `: ${phases[phase].name}`}`;
  if (workload.requests === 0) return `None: use the console, or ${byHand}`;
  const { fileWorkload } = traitsOf(scenario);
  if (fileWorkload)
    return `${FILE_CAPTIONS[fileWorkload.kind]}, of up to ${formatBytes(fileWorkload.fileBytes)}, in /workload`;
  return `${formatBytes(workload.request_size)} requests ${PATTERN_CAPTIONS[workload.pattern]}; ${workload.read_percent}% are reads`;
}

export function WorkloadPanel(): ReactElement {
  const info = useRun((run) => run.info);
  const recent = useRun(({ frame }) => frame.recent);
  const volumes = useRun(({ frame }) => frame.machine.volumes);
  const phase = useRun(({ frame }) => frame.phase);
  const isPlaying = useRun(({ frame }) => frame.playing);
  const { legend = LEGEND, byHand = 'click a band' } = useSystem().workload ?? {};
  const managesZones = useRun(({ frame }) => managementCount(frame.figures.zoneCommands) > 0);
  const caption =
    recent.last && !isPlaying ? requestSentence(recent.last) : describeWorkload(info, phase, byHand);
  const items = managesZones ? [...legend, ZONE_COMMAND] : legend;
  function pick(i: number): void {
    select({ kind: 'sector', volume: recent.volumes[i], sector: recent.sectors[i] });
    if (recent.numbers[i] > 0) follow(recent.numbers[i], 'strip');
  }
  /** The one in the strip, or else the latest write, which has more to show than a read. */
  function followOne(): void {
    const { form, request } = useFollowing.getState();
    const write = recent.numbers.findLast((number, i) => number > 0 && recent.writes[i] === 1);
    follow(form === 'closed' ? (write ?? null) : request, 'picture');
  }
  return (
    <Panel title="Workload" className="workload" caption={caption} controls={<Legend items={items} />}>
      <div className="beside">
        <Canvas
          label="The addresses of the latest requests"
          table={() => requestsTable(recent, pick)}
          draw={(surface) => drawRequests(surface, recent, volumes)}
          onPick={({ x, width }) => {
            const sizes = volumes.map(({ bytes }) => bytes / SECTOR_BYTES);
            const distance = (i: number): number =>
              Math.abs(placeOf(recent, i, sizes) - (x - MARGIN) / (width - 2 * MARGIN));
            const nearest = [...recent.sectors.keys()].sort((a, b) => distance(a) - distance(b)).at(0);
            if (nearest !== undefined) pick(nearest);
          }}
        />
        {!info.isTemporary && info.requests !== 0 && (
          <button className="small follow-control" onClick={followOne}>
            Follow a request
          </button>
        )}
      </div>
    </Panel>
  );
}
