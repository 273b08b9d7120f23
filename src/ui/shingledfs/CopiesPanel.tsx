// The two ways into one open file, and the copy that each of them meets.

import type { ReactElement } from 'react';
import type { CopiesView } from '../../worker/shingledfs/files.ts';
import { Legend } from '../shared/Legend.tsx';
import { Panel } from '../shared/Panel.tsx';
import { useSystemView } from '../store/store.ts';
import './copies.css';

const SHOWN_CHARACTERS = 3;

interface CopyProps {
  place: string;
  title: string;
  copy: CopiesView['page'];
}

function Copy({ place, title, copy }: CopyProps): ReactElement {
  const state = !copy ? 'none' : copy.isStale ? 'stale' : copy.isDirty ? 'dirty' : 'clean';
  return (
    <div className="store" style={{ gridArea: place }} data-state={state}>
      <span>{title}</span>
      {copy ? <code>{copy.text.slice(0, SHOWN_CHARACTERS)}</code> : <em>no copy</em>}
      {state === 'stale' && <strong>stale</strong>}
    </div>
  );
}

function Way({ place, text, isUsed }: { place: string; text?: string; isUsed: boolean }): ReactElement {
  return (
    <div className="way-down" style={{ gridArea: place }} data-used={isUsed}>
      {text && <span>{text}</span>}
    </div>
  );
}

export function CopiesPanel(): ReactElement {
  const view = useSystemView('shingledfs');
  const copies = view?.copies.at(0);
  const routes = new Set(
    view?.descriptors.flatMap(({ path, route }) => (path === copies?.path ? route : [])),
  );
  const isLower = routes.delete('lower');
  const [isUpper, isCached] = [routes.size > 0, Boolean(copies?.page)];
  const isDirty = view?.cache.files.some(({ path, state }) => path === copies?.path && state === 'dirty');
  const program = (place: string, name: string, isOpen: boolean): ReactElement => (
    <div className="program" style={{ gridArea: place }} data-used={isOpen}>
      {name} {isOpen ? 'has the file open' : 'has not opened the file'}
    </div>
  );
  return (
    <Panel title="Two ways to a file" className="ways-in" caption="Each box shows the file’s first bytes">
      {copies ? (
        <div className="copies-picture">
          {program('first', 'Program 1', isUpper)}
          {program('second', 'Program 2', isLower)}
          <Way place="upper" text="the usual way" isUsed={isUpper} />
          <Copy
            place="page"
            title={isUpper && !isCached ? 'Page cache (not used)' : 'Page cache'}
            copy={copies.page}
          />
          <Way place="on" isUsed={isUpper} />
          <Way place="lower" text="the direct way" isUsed={isLower} />
          <Copy
            place="buffer"
            title="Buffer cache"
            copy={{ text: copies.lower, isStale: copies.isLowerStale, isDirty: isDirty ?? false }}
          />
        </div>
      ) : (
        <p className="fill muted">No file is open.</p>
      )}
      <Legend
        items={[
          { label: 'the same as on the disk', colour: 'clean' },
          { label: 'dirty: not on the disk yet', colour: 'dirty' },
          { label: 'out of date', colour: 'dead' },
        ]}
      />
    </Panel>
  );
}
