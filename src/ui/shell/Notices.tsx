import { useState, type ReactElement } from 'react';
import { LAYERS } from '../../core/disk/settings.ts';
import { Icon } from '../shared/Icon.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';
import { WorkerCrash } from './Crash.tsx';
import { SaveNotice } from './SaveNotice.tsx';
import { Stops } from './Stops.tsx';
import { UpdateNotice } from './UpdateNotice.tsx';

function LayerOffer(): ReactElement | null {
  const refusal = usePage(({ frame }) => frame?.machine.needsLayer);
  const run = usePage(({ info }) => info?.run);
  const [dismissedRun, setDismissedRun] = useState<number>();
  if (!refusal || dismissedRun === run) return null;
  return (
    <div className="notice bad" role="alert">
      <p>
        <strong>The disk refused a write.</strong> {refusal}.
      </p>
      <p>It needs a translation layer that turns overwrites into appends. Restart with one:</p>
      <div className="row" style={{ marginTop: 8 }}>
        {LAYERS.map((layer) => (
          <button
            key={layer}
            onClick={() =>
              void openRun('Restarting', () => engine.projects.restart({ 'disk.host_layer': layer }))
            }
          >
            {layer}
          </button>
        ))}
        <button onClick={() => setDismissedRun(run)}>Not now</button>
      </div>
    </div>
  );
}

function Message({ name }: { name: 'problem' | 'note' }): ReactElement | null {
  const text = usePage((page) => page[name]);
  if (!text) return null;
  return (
    <div
      className={name === 'note' ? 'notice row' : 'notice bad row'}
      role={name === 'note' ? 'status' : 'alert'}
    >
      <p className="grow">{text}</p>
      <button className="icon small" aria-label="Dismiss" onClick={() => usePage.setState({ [name]: null })}>
        <Icon name="close" />
      </button>
    </div>
  );
}

export function Notices(): ReactElement {
  const busy = usePage((page) => page.busy);
  return (
    // A dialog hides all but live regions from screen readers.
    <div className="notices" aria-live="polite">
      <LayerOffer />
      <Stops />
      {busy && (
        <div className="notice row" role="status">
          <span className="wrapping">{busy}…</span>
        </div>
      )}
      <Message name="problem" />
      <Message name="note" />
      <SaveNotice />
      <WorkerCrash />
      <UpdateNotice />
    </div>
  );
}
