// Under the picture: the head's last work in slow motion, and where the time of an access goes.

import type { ReactElement } from 'react';
import { Icon } from '../shared/Icon.tsx';
import type { Animator, Status } from './animator.ts';
import { stagesOf } from './sentences.ts';

export function SlowMotion({
  animator,
  status,
}: {
  animator: Animator;
  status: Status | null;
}): ReactElement {
  const { time } = animator;
  const { motion, stage } = status?.moments[0] ?? {};
  const isRunning = status?.isTakeRunning ?? false;
  const work = (action: () => void): void => (action(), animator.wake());
  return (
    <div className="slow-motion row">
      <button
        className="small"
        title="The head’s last work, in slow motion"
        disabled={!status?.hasTake}
        onClick={() => work(() => (isRunning ? time.seekTake(time.takeMs) : time.playTake()))}
      >
        <Icon name={isRunning ? 'pause' : 'play'} /> {isRunning ? 'Hold' : 'Replay'}
      </button>
      <input
        ref={(slider) => animator.attachSlider(slider)}
        type="range"
        aria-label="Slow motion"
        max={1000}
        step={1}
        defaultValue={1000}
        disabled={!status?.hasTake}
        onInput={({ currentTarget: { valueAsNumber } }) =>
          work(() =>
            time.seekTake(valueAsNumber < 1000 ? (valueAsNumber / 1000) * time.takeLengthMs : Infinity),
          )
        }
      />
      <ol className="row" aria-label="The time of this access">
        {motion &&
          motion.kind !== 'think' &&
          Object.entries(stagesOf(motion)).map(([name, text]) => (
            <li key={name} aria-current={name === stage}>
              {text}
            </li>
          ))}
      </ol>
    </div>
  );
}
