import type { ReactElement } from 'react';
import { Icon } from '../shared/Icon.tsx';
import { usePage } from '../store/store.ts';

export function Notices(): ReactElement {
  const problem = usePage((page) => page.problem);
  const busy = usePage((page) => page.busy);
  const fault = usePage(({ frame }) => frame?.fault && `The run has stopped. ${frame.fault}`);
  const unsaved = usePage(
    ({ frame }) =>
      frame?.save?.kind === 'failed' &&
      `The run is paused, because it could not be saved. ${frame.save.message}`,
  );
  return (
    <div className="notices">
      {busy && (
        <div className="notice row" role="status">
          <span className="one-line">{busy.text}…</span>
          {busy.share !== null && <progress value={busy.share} />}
        </div>
      )}
      {problem && (
        <div className="notice bad row" role="alert">
          <p className="grow">{problem}</p>
          <button
            className="icon small"
            aria-label="Dismiss"
            onClick={() => usePage.setState({ problem: null })}
          >
            <Icon name="close" />
          </button>
        </div>
      )}
      {[fault, unsaved].map(
        (text) =>
          text && (
            <p key={text} className="notice bad" role="alert">
              {text}
            </p>
          ),
      )}
    </div>
  );
}
