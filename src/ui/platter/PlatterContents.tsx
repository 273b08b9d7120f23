// The platter as a panel of the lab. Beside the bands it is small, and enlarged or in a lesson it is the full picture.

import { useState, type ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import { cleaningNarration } from '../panels/log/narration.ts';
import { Panel } from '../shared/Panel.tsx';
import { useWished } from '../shared/wished-picture.ts';
import { engine, select, setPlayback, setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { Picture, TwinSwitch, ZoomButtons } from './Picture.tsx';
import { PlatterCanvas } from './PlatterCanvas.tsx';
import { usePlatter } from './use-platter.ts';

/** A turn of about 10 ms then takes two seconds. */
const SLOW_SPEED = 0.005;
const LESSON_ZOOMS = ['disk', 'band', 'tracks'];

function DrivePicker({ drives }: { drives: number }): ReactElement {
  const drive = usePage((page) => page.view.disk);
  return (
    <select
      className="small"
      aria-label="The platter to show"
      value={drive}
      onChange={({ target }) => setView({ disk: Number(target.value), selection: null })}
    >
      {Array.from({ length: drives }, (_, i) => (
        <option key={i} value={i}>
          disk {i + 1} of {drives}
        </option>
      ))}
    </select>
  );
}

function SlowButton(): ReactElement | null {
  const speed = usePage((page) => page.playback.speed);
  const isOutOfPlace = useRun(({ frame, info }) => frame.stateHash !== null || info.isTemporary);
  const [before, setBefore] = useState(1);
  const isSlow = speed <= SLOW_SPEED;
  if (isOutOfPlace) return null;
  return (
    <button
      className="small"
      aria-pressed={isSlow}
      title="Play 200 times slower than life, so that the head can be followed"
      onClick={() => {
        if (!isSlow) setBefore(speed);
        setPlayback({ speed: isSlow ? before : SLOW_SPEED });
        if (!isSlow) void engine.playback.play();
      }}
    >
      Follow the head
    </button>
  );
}

export default function PlatterContents({ isBeside }: { isBeside: boolean }): ReactElement {
  const isSmall = usePage((page) => page.enlarged !== 'Platter') && isBeside;
  const disk = usePage((page) => page.view.disk);
  const rpm = useRun(({ info }) => info.scenario.disk.rpm);
  const narration = useRun(({ frame }) => cleaningNarration(frame.narration));
  const hasBands = useRun(({ frame }) => frame.disk !== null);
  const hasNoDisk = useRun(({ info }) => info.scenario.disk.count === 0);
  const [zoom, setZoom] = useWished(({ zoom }) => (zoom ? LESSON_ZOOMS.indexOf(zoom) : null));
  const [hasTwin, setHasTwin] = useWished(({ twin }) => twin ?? false);
  const platter = usePlatter({ isSmall, zoom, hasTwin, idles: false });
  const { view, animator } = platter;

  if (isSmall) {
    const onPickBand = (band: number): void =>
      hasBands ? select({ kind: 'band', disk, band }) : usePage.setState({ enlarged: 'Platter' });
    return (
      <Panel
        title="Platter"
        className="platter small"
        caption={hasNoDisk && !view ? 'There is no disk' : undefined}
      >
        {view && (
          <PlatterCanvas
            animator={animator}
            surface={view.surface}
            handles={{ onPick: () => usePage.setState({ enlarged: 'Platter' }), onPickBand }}
          />
        )}
      </Panel>
    );
  }
  const hint = view?.takesClicks ? 'Click to write' : 'Click a ring to unroll it';
  return (
    <Panel
      title="Platter"
      className="platter"
      caption={
        view ? `${formatCount(rpm)} turns a minute. ${hint}` : hasNoDisk ? 'There is no disk' : undefined
      }
      narration={narration}
      controls={
        view && (
          <>
            {view.drives > 1 && <DrivePicker drives={view.drives} />}
            {view.canHaveTwin && <TwinSwitch isOn={hasTwin} onChange={setHasTwin} />}
            <SlowButton />
            <ZoomButtons platter={platter} onZoom={setZoom} />
          </>
        )
      }
    >
      <Picture platter={platter} onZoom={setZoom} />
    </Panel>
  );
}
