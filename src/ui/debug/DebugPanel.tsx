// Breakpoints, and questions about the run's past.

import type { ReactElement } from 'react';
import { formatBytes, MIB, plural } from '../../core/base/units.ts';
import { setPlayback } from '../store/actions.ts';
import { useDebug } from '../store/debugging.ts';
import { usePage, useRun } from '../store/store.ts';
import { AnswerView } from './AnswerView.tsx';
import { Breakpoints } from './Breakpoints.tsx';
import './debug.css';
import { Questions } from './Questions.tsx';

const BUDGETS = [32, 64, 128, 256, 512, 1024].map((mib) => mib * MIB);

function HistoryBudget(): ReactElement {
  const used = useRun(
    ({ frame }) => `${plural(frame.timeline.snapshots, 'snapshot')}, ${formatBytes(frame.timeline.bytes)}`,
  );
  const budget = usePage((page) => page.playback.historyBytes);
  return (
    <label
      className="row muted"
      title="Rewinding restores a snapshot and plays on. With less memory it takes longer."
    >
      <span className="grow">History: {used}, of</span>
      <select
        className="small"
        aria-label="Memory for history"
        value={budget}
        onChange={({ target }) => setPlayback({ historyBytes: Number(target.value) })}
      >
        {BUDGETS.map((bytes) => (
          <option key={bytes} value={bytes}>
            {formatBytes(bytes)}
          </option>
        ))}
      </select>
    </label>
  );
}

export default function DebugPanel(): ReactElement {
  const asked = useDebug((state) => state.asked);
  if (asked) return <AnswerView {...asked} />;
  return (
    <div className="debug">
      <div className="scroll">
        <Breakpoints />
        <Questions />
      </div>
      <HistoryBudget />
    </div>
  );
}
