// Beside the charts: the measurement's name, its unit and its place in time.

import { useState, type ReactElement } from 'react';
import { messageOf } from '../../../core/base/errors.ts';
import { MS, parseDuration, SECOND, spellDuration } from '../../../core/base/units.ts';
import type { LatencyUnit } from '../../../core/measured/plausibility.ts';
import { Choice } from '../../shared/Choice.tsx';
import { Icon } from '../../shared/Icon.tsx';
import { Swatch } from '../../shared/Legend.tsx';
import {
  adjustMeasurement,
  cancelReading,
  removeMeasurement,
  useMeasurement,
  type Measurement,
} from '../../store/measurement.ts';
import { usePage } from '../../store/store.ts';
import { MEASURED_STYLE } from './measured-plot.ts';
import { FiguresTable } from './MeasuredComparison.tsx';

const UNIT_NAMES: Record<LatencyUnit, string> = { ns: 'nanoseconds', us: 'microseconds' };

/** A bare number is seconds. */
function parseShift(text: string): number {
  const [, minus, amount] = /^([-−]?)\+?(.*)$/s.exec(text.trim()) ?? [];
  const us = parseDuration(/\d$/.test(amount) ? `${amount}s` : amount || '0');
  return minus && us > 0 ? -us : us;
}

function ShiftInput({
  shiftUs,
  onProblem,
}: {
  shiftUs: number;
  onProblem: (text: string) => void;
}): ReactElement {
  const [text, setText] = useState(
    shiftUs % SECOND === 0 ? String(shiftUs / SECOND) : spellDuration(shiftUs),
  );
  const [isValid, setValid] = useState(true);
  const change = (typed: string): void => {
    let problem = '';
    try {
      adjustMeasurement({ shiftUs: parseShift(typed) });
    } catch (error) {
      problem = messageOf(error);
    }
    setText(typed);
    setValid(problem === '');
    onProblem(problem);
  };
  return (
    <label title="The simulated time at which the log begins. If fio left out the first 180 s (ramp_time), write 180. It can be negative.">
      Shift in seconds
      <input
        type="text"
        value={text}
        maxLength={12}
        spellCheck={false}
        aria-invalid={!isValid}
        onChange={({ target }) => change(target.value)}
      />
    </label>
  );
}

export function MeasuredControls({
  measurement,
  isEnlarged,
  onRemoved,
}: {
  measurement: Measurement;
  isEnlarged: boolean;
  onRemoved: () => void;
}): ReactElement {
  const { name, log, unit, shiftUs, files } = measurement;
  const [shiftProblem, setShiftProblem] = useState('');
  const why = `${UNIT_NAMES[log.guess.unit]}, because ${log.guess.reason}.`;
  const unitNote =
    unit === log.guess.unit ? `It is read as ${why}` : `You chose ${UNIT_NAMES[unit]}. It looks like ${why}`;
  const isHidden = log.toMs * MS + shiftUs < 0;
  const problem = shiftProblem || (isHidden ? 'With this shift, the log ends before the run begins.' : '');
  return (
    <div className="measured" role="group" aria-label="Measured drive">
      <div className="row">
        <Swatch colour={MEASURED_STYLE.colour} shape="dashes" />
        <strong className="grow one-line" title={log.names.join('\n')}>
          {name}
        </strong>
        <button
          className="icon small"
          aria-label="Remove the measurement"
          title="Remove the measurement"
          onClick={() => (removeMeasurement(), onRemoved())}
        >
          <Icon name="close" />
        </button>
      </div>
      <div className="settings">
        <div title={unitNote}>
          <Choice
            label="Unit of the log"
            value={unit}
            choices={UNIT_NAMES}
            onChange={(chosen) => adjustMeasurement({ unit: chosen as LatencyUnit })}
          />
        </div>
        <ShiftInput shiftUs={shiftUs} onProblem={setShiftProblem} />
      </div>
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
      {isEnlarged ? (
        <>
          <FiguresTable measurement={measurement} />
          <p className="muted">
            {[unitNote, ...log.notes].join(' ')}{' '}
            {log.mayBeTrace && (
              <button className="link" onClick={() => usePage.setState({ traceFiles: files })}>
                Open it as a trace
              </button>
            )}
          </p>
        </>
      ) : (
        !problem && (
          <button
            className="link"
            title={log.notes.join('\n')}
            onClick={() => usePage.setState({ enlarged: 'Charts' })}
          >
            {log.notes.length > 0 ? 'Figures, and notes on this log' : 'Compare the figures'}
          </button>
        )
      )}
    </div>
  );
}

/** Lies over the charts while a file is dragged there, and while a log is read. */
export function MeasuredCover(): ReactElement | null {
  const reading = useMeasurement((state) => state.reading);
  const isDropNear = useMeasurement((state) => state.isDropNear);
  if (isDropNear)
    return (
      <div className="drop-hint">
        <strong>Drop a latency log of fio’s here, to lay your drive over the simulated one</strong>
        <span>
          fio writes one with --write_lat_log. It may be gzipped. Drop other files elsewhere on the page.
        </span>
      </div>
    );
  return (
    reading && (
      <div className="log-progress row" role="status">
        <span className="one-line">Reading {reading.name}…</span>
        <progress aria-label="Share of the log that has been read" max={100} value={reading.percent} />
        <button className="small" onClick={cancelReading}>
          Cancel
        </button>
      </div>
    )
  );
}
