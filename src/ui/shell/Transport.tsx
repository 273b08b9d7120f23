// Play, pause, step and speed.

import type { ReactElement } from 'react';
import { useLesson } from '../classroom/lessons.ts';
import { Icon } from '../shared/Icon.tsx';
import { engine, execute, setPlayback, SPEEDS } from '../store/actions.ts';
import { step } from '../store/following.ts';
import { openRun } from '../store/runs.ts';
import { isFullView, usePage, useRun } from '../store/store.ts';
import { togglePlay } from './shortcuts.ts';

export function Transport(): ReactElement {
  const playing = useRun(({ frame }) => frame.playing);
  const isOver = useRun(({ frame }) => frame.stateHash !== null);
  const isAtStart = useRun(({ frame }) => frame.timeline.moment === 0);
  const isEmpty = useRun(({ info }) => info.requests === 0);
  const { speed, explain } = usePage((page) => page.playback);
  const isAway = usePage((page) => isFullView(page.tab) && !page.info?.isTemporary);
  const isInLesson = useLesson(({ lesson }) => lesson !== null);
  const speedText = speed === Infinity ? 'max' : `${speed}×`;
  return (
    <fieldset className="transport row grow" aria-label="Playback" disabled={isAway}>
      {isOver ? (
        <button
          className="primary play"
          title={isEmpty ? 'This project has no workload' : 'Start this run again'}
          disabled={isEmpty || isInLesson}
          onClick={() => void openRun('Restarting', () => engine.projects.restart({}))}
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
        aria-label="Step back"
        title="Back one request (←)"
        disabled={isAtStart}
        onClick={() => void engine.debug.stepBack()}
      >
        <Icon name="back" />
      </button>
      <button
        className="icon"
        aria-label="Step"
        title="Step to the next request or logged event (→)"
        disabled={isOver}
        onClick={() => void step()}
      >
        <Icon name="step" />
      </button>
      <button
        className="cut"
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
      <label className="row explain" title="Now and then, stop to show a GC or a band cleaning step by step">
        <input
          type="checkbox"
          checked={explain}
          onChange={({ target }) => setPlayback({ explain: target.checked })}
        />
        Explain
      </label>
    </fieldset>
  );
}
