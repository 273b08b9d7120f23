// The first screen: one small disk to write on, and the ways on from there.

import { useRef, useState, type ReactElement, type ReactNode } from 'react';
import { firstDataBand } from '../../worker/platter/view.ts';
import { continueCourse } from '../classroom/lessons.ts';
import { startOfBand } from '../platter/focus.ts';
import { Picture, TwinSwitch, ZoomButtons } from '../platter/Picture.tsx';
import { usePlatter } from '../platter/use-platter.ts';
import { ThemeButton } from '../shell/ThemeButton.tsx';
import { execute, prefersStillness } from '../store/actions.ts';
import { openFiles, openLastProject, openMachineDialog } from '../store/runs.ts';
import { usePage, useRun } from '../store/store.ts';
import { openToy } from './first-visit.ts';
import './welcome.css';

/** The places that the button writes to, one after another, in tracks from the start of a band. */
const PLACES = [1.45, 2.2, 0.7, 3.55, 5.3];
/** The drive starts to clean when it has been idle for a second. */
const UNTIL_CLEAN = 'wait 2s';

function Way({
  title,
  children,
  onClick,
}: {
  title: string;
  children: ReactNode;
  onClick: () => void;
}): ReactElement {
  return (
    <button className="way" onClick={onClick}>
      <strong>{title}</strong> <span className="muted">{children}</span>
    </button>
  );
}

function Ways(): ReactElement {
  const inputRef = useRef<HTMLInputElement>(null);
  const tryPolicy = (): void => void openLastProject().then(() => usePage.setState({ tab: 'Policy' }));
  return (
    <nav className="ways" aria-label="Ways on">
      <Way title="Learn" onClick={() => void continueCourse()}>
        A course of short lessons, which starts with how a hard disk works.
      </Way>
      <Way title="Try a policy" onClick={tryPolicy}>
        Write the rule for what a cache throws out, and watch it run.
      </Way>
      <Way title="Open your own files" onClick={() => inputRef.current?.click()}>
        A trace, a fio job or log, or a disk image. Or drop it here.
      </Way>
      <Way title="Start from my machine" onClick={() => void openMachineDialog()}>
        Paste a report of your own bcache or SMR disk.
      </Way>
      <input
        ref={inputRef}
        type="file"
        multiple
        hidden
        onChange={({ target: { files } }) => void (files?.length && openFiles([...files]))}
      />
    </nav>
  );
}

export default function Welcome(): ReactElement {
  const isManaged = useRun(({ info }) => info.scenario.disk.kind === 'drive-managed');
  const [zoom, setZoom] = useState(0);
  const [hasTwin, setHasTwin] = useState(false);
  const [idles, setIdles] = useState(() => !prefersStillness());
  const [writes, setWrites] = useState(0);
  const platter = usePlatter({ isSmall: false, zoom, hasTwin, idles });
  const rings = platter.view?.surface.rings ?? [];
  const pictureRef = useRef<HTMLElement>(null);

  const watch = (): void => {
    setZoom(Math.max(1, zoom));
    pictureRef.current?.scrollIntoView({ block: 'nearest' });
  };
  const overwrite = (): void => {
    void platter.poke(
      'write',
      startOfBand(rings, firstDataBand(rings) + Number(!isManaged)) + PLACES[writes % PLACES.length],
    );
    setWrites(writes + 1);
    watch();
  };
  const choose = (toy: 'bare' | 'managed'): void => (setWrites(0), void openToy(toy));
  return (
    <main className="welcome">
      <header className="row">
        <h1 className="row grow">
          <img src="./icon.svg" alt="" width="28" height="28" /> SMR Lab
        </h1>
        <button onClick={() => void openLastProject()}>Open the full lab</button>
        <ThemeButton />
      </header>
      <div className="opening">
        <p>
          A shingled (SMR) hard disk holds more because its tracks overlap like the tiles of a roof, and so it
          cannot simply overwrite one. SMR Lab simulates such disks, and the caches in front of them, slowly
          enough to watch.
        </p>
        <div className="row">
          <button className="primary" disabled={rings.length === 0} onClick={overwrite}>
            Overwrite a block
          </button>
          {isManaged ? (
            <button
              disabled={!rings.some(({ cached }) => cached > 0)}
              onClick={() => (void execute(UNTIL_CLEAN), watch(), setZoom(1))}
            >
              Let the drive clean
            </button>
          ) : writes > 0 ? (
            <button onClick={() => choose('managed')}>How do drives cope?</button>
          ) : (
            <span className="muted">or click on the platter</span>
          )}
        </div>
      </div>
      <section ref={pictureRef} className="panel platter" aria-label="Platter">
        <header className="row">
          <div className="segments" role="group" aria-label="The kind of disk">
            <button className="small" aria-pressed={!isManaged} onClick={() => choose('bare')}>
              Bare shingles
            </button>
            <button className="small" aria-pressed={isManaged} onClick={() => choose('managed')}>
              With a persistent cache
            </button>
          </div>
          <TwinSwitch isOn={hasTwin} onChange={setHasTwin} />
          <label className="row twin-switch">
            <input type="checkbox" checked={idles} onChange={({ target }) => setIdles(target.checked)} />
            Spin
          </label>
          <ZoomButtons platter={platter} onZoom={setZoom} />
        </header>
        <Picture platter={platter} onZoom={setZoom} />
      </section>
      <Ways />
    </main>
  );
}
