import type { ReactElement } from 'react';
import { frontOf, showsBands } from '../../../core/disk/settings.ts';
import type { BandDetail } from '../../../worker/views/band-detail.ts';
import type { BandsView } from '../../../worker/views/bands.ts';
import { Canvas } from '../../shared/Canvas.tsx';
import { Legend } from '../../shared/Legend.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { ShadePicker } from '../../shared/ShadePicker.tsx';
import { useShading } from '../../shared/shading.ts';
import { useRefusal } from '../../shared/use-refusal.ts';
import { useIsPlain } from '../../shared/wished-picture.ts';
import { useZoom } from '../../shared/Zoom.tsx';
import { select, setView } from '../../store/actions.ts';
import { usePage, useRun } from '../../store/store.ts';
import { cleaningNarration } from '../log/narration.ts';
import { refusalSentence } from '../log/sentences.ts';
import { bandsTable, tracksTable } from '../tables.ts';
import { bandAt, describeCell, MANY_BANDS } from './band-layout.ts';
import './bands.css';
import {
  AWAITED,
  CACHED,
  DISK_PICTURES,
  HEAD,
  QUEUED,
  RECORDS,
  UNUSABLE,
  type DiskPicture,
} from './disk-kinds.ts';
import { DiskMeters } from './DiskMeters.tsx';
import { drawBands } from './draw-bands.ts';
import { drawTracks, type Cleaning } from './draw-tracks.ts';
import { limitSentence } from './readings.ts';

/** While a cleaning is explained, the head is shown where that phase has it. */
function headBandOf({ groups, headBand }: BandsView, cleaning: Cleaning | null): number {
  if (!cleaning) return headBand;
  const { phase, band } = cleaning.event;
  const role = phase === 'merge' ? 'cache' : phase === 'backup' ? 'system' : null;
  return groups.find((group) => group.role === role)?.cells.first ?? band;
}

function DiskPicker(): ReactElement | null {
  const names = useRun(({ frame }) =>
    frame.machine.volumes.flatMap(({ name, faults }) => (faults ? name : [])).join(' '),
  ).split(' ');
  const disk = usePage((page) => page.view.disk);
  if (names.length < 2) return null;
  return (
    <select
      className="small"
      aria-label="The disk to show"
      value={disk}
      onChange={({ target }) => setView({ disk: Number(target.value), selection: null })}
    >
      {names.map((name, i) => (
        <option key={name} value={i}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Tracks({ detail, cleaning }: { detail: BandDetail; cleaning: Cleaning | null }): ReactElement {
  const isPart = useRun(({ frame }) => frame.disk?.bands.groups.at(-1)?.isConventional);
  return (
    <Canvas
      label={`The tracks of band ${detail.band}`}
      table={() => tracksTable(detail)}
      draw={(surface) => drawTracks(surface, detail, cleaning, isPart ? 'Part' : 'Band')}
    />
  );
}

interface Props {
  /** For a system that manages the bands itself. Otherwise it follows from the kind of disk. */
  picture?: DiskPicture;
}

function usePicture({ picture }: Props): DiskPicture {
  return useRun(({ info }) => picture ?? DISK_PICTURES[frontOf(info.scenario.disk)]);
}

/** The close-up alone. */
export function TracksPanel(props: Props): ReactElement | null {
  const detail = useRun(({ frame }) => frame.disk?.detail);
  const { legend } = usePicture(props);
  if (!detail) return null;
  return (
    <Panel
      title="One band"
      className="bands"
      caption="Each track is as wide as the head wrote it, and lies over the one before"
    >
      <Tracks detail={detail} cleaning={null} />
      <Legend items={legend.filter(({ label }) => label !== 'head')} />
    </Panel>
  );
}

export function BandsPanel(props: Props): ReactElement {
  const { disk: shown, narration, inspection } = useRun(({ frame }) => frame);
  const picture = usePicture(props);
  const disk = usePage((page) => page.view.disk);
  const hasQueue = useRun(({ frame }) => frame.scenario.disk.queue_depth > 1);
  const isPlain = useIsPlain();
  const settings = useRun(({ info }) => info.scenario.disk);
  const isBare = useRun(({ frame }) => frame.system.name === 'plain');
  const refused = useRefusal();
  const { shading } = useShading('band');
  const data = shown?.bands.groups.at(-1);
  const lit = inspection?.lit.bands ?? null;
  const { frameRef, controls } = useZoom(
    'bands',
    data?.bands ?? 0,
    data && lit?.length ? (lit[0] - data.first + 0.5) / data.bands : null,
  );
  if (!shown) {
    return (
      <Panel title="Disk bands" className="bands" caption="There is no disk: every volume lives in the cache">
        {null}
      </Panel>
    );
  }

  const { bands: view, detail } = shown;
  const cleaning =
    narration?.event.type === 'cleaning' ? { event: narration.event, progress: narration.progress } : null;
  const isLarge = (data?.bands ?? 0) > MANY_BANDS;
  const isSimplified =
    isPlain && settings.kind === 'drive-managed' && view.groups.some(({ role }) => role === 'cache');
  const refusal = showsBands(settings) ? refused : null;
  const legend = [
    ...(shading?.legend ?? []),
    // A persistent cache still shows its contents.
    ...(shading && !view.groups.some(({ role }) => role === 'cache') ? [RECORDS, HEAD] : picture.legend),
    ...(data?.unusable.some(Boolean) ? [UNUSABLE] : []),
    ...(isLarge && hasQueue ? [QUEUED] : []),
  ].flatMap((item) => (item === CACHED && isSimplified ? [item, AWAITED] : item));
  const marks = {
    lit,
    cleaning: cleaning?.event.band ?? null,
    head: headBandOf(view, cleaning),
    codes: picture.codes ?? null,
    shading,
    isSimplified,
    // Under a cache or a file system, the host's sectors are not the disk's.
    refused: isBare && refusal?.sectors ? refusal.sector : undefined,
  };
  return (
    <Panel
      title="Disk bands"
      heading={isPlain && data?.isConventional ? 'Disk' : undefined}
      className="bands"
      caption={picture.caption + (isLarge ? limitSentence(view.gauges) : '')}
      narration={cleaningNarration(narration)}
      controls={
        <>
          <DiskPicker />
          <ShadePicker label="Colour the bands by" />
          {controls}
        </>
      }
    >
      <DiskMeters view={shown} />
      <div className="beside">
        <Canvas
          label="A map of the disk’s bands"
          frameRef={frameRef}
          table={() => {
            const table = bandsTable(view, (band) => select({ kind: 'band', disk, band }));
            return (data && shading?.addedTo(table, data.cells)) ?? table;
          }}
          draw={(surface) => drawBands(surface, view, marks)}
          describe={(point) => describeCell(point, view) + (shading?.describe(bandAt(point, view)) ?? '')}
          onPick={(point) => {
            const band = bandAt(point, view);
            select(band === null ? null : { kind: 'band', disk, band });
          }}
        />
        <div className="side">
          <Tracks detail={detail} cleaning={cleaning} />
        </div>
      </div>
      {refusal && <p className="sentence error wrapping">{refusalSentence(refusal)}</p>}
      <Legend items={legend} />
    </Panel>
  );
}
