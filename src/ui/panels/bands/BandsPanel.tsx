import type { ReactElement } from 'react';
import { formatCount, formatSectors, plural } from '../../../core/base/units.ts';
import type { Gauge } from '../../../core/disk/disk.ts';
import type { DiskKind } from '../../../core/disk/settings.ts';
import type { BandsView } from '../../../worker/views/bands.ts';
import { Canvas } from '../../shared/Canvas.tsx';
import { Legend, type LegendItem } from '../../shared/Legend.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { useZoom } from '../../shared/Zoom.tsx';
import { select } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';
import { cleaningNarration } from '../log/narration.ts';
import { bandAt, drawBands } from './draw-bands.ts';
import { drawTracks, type Cleaning } from './draw-tracks.ts';

const LIVE: LegendItem = { label: 'data at home', colour: 'clean' };
const UNWRITTEN: LegendItem = { label: 'empty', colour: 'empty' };
const HEAD: LegendItem = { label: 'head', colour: 'ink', shape: 'pointer' };

const KINDS: Record<DiskKind, { caption: string; legend: LegendItem[] }> = {
  conventional: {
    caption: 'A conventional disk: its tracks do not overlap',
    legend: [LIVE, UNWRITTEN, HEAD],
  },
  'drive-managed': {
    caption: 'A drive-managed SMR disk',
    legend: [
      LIVE,
      { label: 'waits in the persistent cache', colour: 'dirty' },
      { label: 'dead', colour: 'dead', help: 'Overwritten, or already merged into its band.' },
      UNWRITTEN,
      { label: 'records', colour: 'journal', help: 'The drive’s own tables, and its safety copy of a band.' },
      { label: 'being cleaned', colour: 'sweep' },
      { label: 'write pointer', colour: 'ink', shape: 'line' },
      HEAD,
    ],
  },
};

function gaugeText({ name, used, limit, unit }: Gauge): string {
  const format = unit === 'sectors' ? formatSectors : formatCount;
  return `${name} ${format(used)} of ${format(limit)}`;
}

/** While a cleaning is explained, the head is shown where that phase has it. */
function headBandOf({ groups, headBand }: BandsView, cleaning: Cleaning | null): number {
  if (!cleaning) return headBand;
  const { phase, band } = cleaning.event;
  const role = phase === 'merge' ? 'cache' : phase === 'backup' ? 'system' : null;
  return groups.find((group) => group.role === role)?.cells.first ?? band;
}

export function BandsPanel(): ReactElement {
  const { bands: view, bandDetail, narration, inspection } = useRun(({ frame }) => frame);
  const kind = KINDS[useRun(({ info }) => info.scenario.disk.kind)];
  const { frameRef, controls } = useZoom('bands', view.groups[view.groups.length - 1].bands);
  const cleaning =
    narration?.event.type === 'cleaning' ? { event: narration.event, progress: narration.progress } : null;
  const marks = {
    lit: inspection?.lit.bands ?? null,
    cleaning: cleaning?.event.band ?? null,
    head: headBandOf(view, cleaning),
  };
  const { overlapTracks } = bandDetail;
  return (
    <Panel
      title="Disk bands"
      className="bands"
      caption={[kind.caption, ...view.gauges.map(gaugeText)].join(' · ')}
      narration={cleaningNarration(narration)}
      controls={controls}
    >
      <div className="beside">
        <Canvas
          label="A map of the disk’s bands"
          frameRef={frameRef}
          draw={(surface) => drawBands(surface, view, marks)}
          describe={(point) => (bandAt(point, view) === null ? '' : `Band ${bandAt(point, view)}`)}
          onPick={(point) => {
            const band = bandAt(point, view);
            select(band === null ? null : { kind: 'band', band });
          }}
        />
        <div className="side">
          <Canvas
            label={`The tracks of band ${bandDetail.band}`}
            draw={(surface) => drawTracks(surface, bandDetail, cleaning)}
          />
        </div>
      </div>
      <div className="row">
        <div className="grow">
          <Legend items={kind.legend} />
        </div>
        {overlapTracks > 0 && (
          <p className="muted one-line" style={{ fontSize: 12 }}>
            A write destroys the next {plural(overlapTracks, 'track')}
          </p>
        )}
      </div>
    </Panel>
  );
}
