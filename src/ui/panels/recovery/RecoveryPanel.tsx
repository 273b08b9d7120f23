// A power cut: the steps of the recovery, and then what survived.

import type { ReactElement } from 'react';
import { formatCount, formatSectors, plural } from '../../../core/base/units.ts';
import { survivalText } from '../../../core/report/report-text.ts';
import type { Survival } from '../../../core/run/outage.ts';
import { engine, execute, select } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';
import { useSystem } from '../../systems.ts';
import { recoveryStepOf } from '../log/sentences.ts';
import './recovery.css';

function Losses({ survival }: { survival: Survival }): ReactElement {
  const volumes = useRun(({ frame }) => frame.machine.volumes);
  const { losses, unflushedLost, flushedLost } = survival;
  return (
    <>
      <p className={flushedLost > 0 ? 'survival error' : 'survival'}>{survivalText(survival)}</p>
      {losses.length > 0 && (
        <p className="muted">
          {plural(unflushedLost + flushedLost, 'write was', 'writes were')} lost, in whole or in part:
        </p>
      )}
      <ul aria-label="Lost writes">
        {losses.map(({ volume, write, sector, sectors }) => (
          <li key={`${volume} ${sector}`}>
            <button className="link" onClick={() => select({ kind: 'sector', volume, sector })}>
              Write {formatCount(write)}
            </button>
            : {formatSectors(sectors)} at {volumes.length > 1 && `${volumes[volume].name} `}sector{' '}
            {formatCount(sector)}
          </li>
        ))}
      </ul>
    </>
  );
}

export function RecoveryPanel(): ReactElement {
  const { outage } = useRun(({ frame }) => frame.machine);
  const { recoverySteps = {} } = useSystem();
  if (!outage) return <p className="muted">The power has not been cut.</p>;
  const { phases, found, failure, survival, lostDeviceWrites } = outage;
  return (
    <div className="scroll recovery" tabIndex={0}>
      <p>
        <strong>The power was cut.</strong> All that was in memory is gone
        {phases.length > 0
          ? `, and the SSD lost ${plural(lostDeviceWrites, 'write')} that it had not flushed.`
          : '. The disk has rebuilt what it needs from its platter.'}
      </p>
      {phases.length > 0 && (
        <ol aria-label="Recovery steps">
          {phases
            .map((phase) => recoveryStepOf(recoverySteps, phase))
            .map(([title, purpose], i) => (
              <li
                key={title}
                data-state={i < found.length ? 'done' : i === found.length && !survival ? 'next' : 'later'}
              >
                <strong>{title}.</strong> {found.at(i) ?? purpose}
              </li>
            ))}
        </ol>
      )}
      {failure && <p className="error">It is not running: {failure}.</p>}
      {survival ? (
        <Losses survival={survival} />
      ) : (
        <div className="row">
          <button className="primary grow" autoFocus onClick={() => void engine.playback.step()}>
            Next step
          </button>
          <button onClick={() => void execute('recover')}>Finish recovery</button>
        </div>
      )}
    </div>
  );
}
