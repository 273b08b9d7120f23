// The files in an archive, of which the user picks those to read.

import { useState, type ReactElement } from 'react';
import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import type { Choice, TracePreview } from '../../worker/traces/trace-import.ts';
import { RowList } from '../panels/inspector/RowList.tsx';

type Archive = TracePreview['archive'];

/** A longer list can be searched. */
const MOST_WITHOUT_SEARCH = 12;
const ROW_PIXELS = 24;

function adviceFor(traces: Choice[]): string {
  if (traces.length === 0)
    return 'Nothing in this archive looks like a trace. You can still pick a file, and try it.';
  if (traces.length === 1) return 'Pick the file to read.';
  return `This archive holds ${formatCount(traces.length)} files that may be traces. Pick one, or several parts of one trace, which are then merged by time.`;
}

export function MemberPicker({
  choices,
  picked,
  onPick,
  cancel,
}: Archive & { onPick: (names: string[]) => void; cancel: ReactElement }): ReactElement {
  const [ticked, setTicked] = useState(() => new Set(picked));
  const [search, setSearch] = useState('');
  const shown = choices.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  const traces = shown.filter(({ isPassedOver }) => !isPassedOver);
  const others = shown.filter(({ isPassedOver }) => isPassedOver);
  const rows = [
    ...traces,
    ...(others.length > 0 ? [{ heading: 'Passed over, as no trace' }] : []),
    ...others,
  ];
  function tick(some: Choice[], isTicked: boolean): void {
    const names = new Set(ticked);
    for (const { name } of some) names[isTicked ? 'add' : 'delete'](name);
    setTicked(names);
  }
  return (
    <form className="member-picker" onSubmit={(event) => (event.preventDefault(), onPick([...ticked]))}>
      <p role="status">{adviceFor(choices.filter(({ isPassedOver }) => !isPassedOver))}</p>
      {choices.length > MOST_WITHOUT_SEARCH && (
        <input
          type="text"
          aria-label="Search the files by name"
          placeholder="Search by name"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="members" style={{ height: ROW_PIXELS * (choices.length + 3) }}>
        <label className="row">
          <input
            type="checkbox"
            aria-label="All files that may be traces"
            disabled={traces.length === 0}
            checked={traces.length > 0 && traces.every(({ name }) => ticked.has(name))}
            onChange={({ target }) => tick(traces, target.checked)}
          />
          <strong>File</strong>
          <strong>Size</strong>
          <strong>What it is</strong>
        </label>
        <RowList<Choice> label="Files in the archive" rows={rows}>
          {(choice) => (
            <label className="row">
              <input
                type="checkbox"
                aria-label={choice.name}
                checked={ticked.has(choice.name)}
                onChange={({ target }) => tick([choice], target.checked)}
              />
              <span className="wrapping">{choice.name}</span>
              <span>{formatBytes(choice.sizeBytes)}</span>
              <span className="muted wrapping">{choice.about}</span>
            </label>
          )}
        </RowList>
      </div>
      <div className="row actions">
        {cancel}
        <button className="primary" disabled={ticked.size === 0}>
          {ticked.size > 0 ? `Read ${plural(ticked.size, 'file')}` : 'Read'}
        </button>
      </div>
    </form>
  );
}

/** One line above the preview. It is empty if the files are no archive. */
export function PickedMembers({
  choices,
  picked,
  onChange,
}: Archive & { onChange: () => void }): ReactElement | null {
  if (picked.length === 0) return null;
  return (
    <div className="row picked-members">
      <span className="muted">From the archive</span>
      <span className="one-line" data-count="Members" title={picked.join('\n')}>
        {picked.join(', ')}
      </span>
      {choices.length > 1 && (
        <button className="link" onClick={onChange}>
          Pick other files
        </button>
      )}
    </div>
  );
}
