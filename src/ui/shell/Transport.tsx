// Play, pause, step and speed, and how far the run has come.

import type { ReactElement } from 'react';
import { formatCount, SECOND } from '../../core/base/units.ts';
import { Icon } from '../shared/Icon.tsx';
import { engine, execute, openRun, setPlayback, SPEEDS } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { togglePlay } from './shortcuts.ts';

function formatClock(us: number): string {
  return `${(us / SECOND).toFixed(us < 1000 * SECOND ? 3 : 0)} s`;
}

function Timeline(): ReactElement {
  const done = useRun(({ frame }) => frame.requestsDone);
  const total = useRun(({ info }) => info.requests);
  const clock = useRun(({ frame }) => formatClock(frame.timeUs));
  return (
    <div className="timeline meter grow">
      <span className="one-line" title="Requests played">
        <span data-testid="requests-done">{formatCount(done)}</span>{' '}
        <span className="muted">{total === null ? 'requests' : `of ${formatCount(total)}`}</span>
      </span>
      <span title="Simulated time">{clock}</span>
      <div>
        <div style={{ width: `${(100 * done) / ((total ?? Infinity) || 1)}%`, background: 'var(--ink)' }} />
      </div>
    </div>
  );
}

export function Transport(): ReactElement {
  const playing = useRun(({ frame }) => frame.playing);
  const isOver = useRun(({ frame }) => frame.stateHash !== null || frame.fault !== null);
  const isEmpty = useRun(({ info }) => info.requests === 0);
  const { speed, explain } = usePage((page) => page.playback);
  const speedText = speed === Infinity ? 'max' : `${speed}×`;
  return (
    <div className="transport row grow">
      {isOver ? (
        <button
          className="primary play"
          title={isEmpty ? 'This project has no workload' : 'Start this run again'}
          disabled={isEmpty}
          onClick={() => void openRun('Restarting', () => engine.restart({}))}
        >
          Restart
        </button>
      ) : (
        <button className="primary play" title="Space" onClick={togglePlay}>
          <Icon name={playing ? 'pause' : 'play'} /> {playing ? 'Pause' : 'Play'}
        </button>
      )}
      <button
        className="icon"
        aria-label="Step"
        title="Step to the next request or logged event (→)"
        disabled={isOver}
        onClick={() => void engine.step()}
      >
        <Icon name="step" />
      </button>
      <button
        title="Cut the power now, and step through the recovery"
        onClick={() => void execute('powercut')}
      >
        <Icon name="power" /> Cut power
      </button>
      <label className="row speed" title="Simulated seconds in a second">
        <input
          type="range"
          aria-label="Speed"
          aria-valuetext={speedText}
          max={SPEEDS.length - 1}
          value={SPEEDS.indexOf(speed)}
          onChange={({ target }) => setPlayback({ speed: SPEEDS[target.valueAsNumber] })}
        />
        <span>{speedText}</span>
      </label>
      <label className="row" title="Now and then, stop to show a GC or a band cleaning step by step">
        <input
          type="checkbox"
          checked={explain}
          onChange={({ target }) => setPlayback({ explain: target.checked })}
        />
        Explain
      </label>
      <Timeline />
    </div>
  );
}
