// When a part of SMR Lab itself fails: what happened, a link that reproduces it, and a way to go on.

import { Component, Suspense, useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { engine } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { addressOf } from './address.ts';

/** Nothing, for a run that no link can hold, or a worker that no longer answers. */
export function ReproductionLink(): ReactElement | null {
  const [link, setLink] = useState<string | null>(null);
  useEffect(() => {
    const { tab, enlarged } = usePage.getState();
    engine.exports.link({ tab, enlarged }).then(
      (made) => setLink(made.link),
      () => setLink(null),
    );
  }, []);
  return link === null ? null : (
    <a href={addressOf({ link })} target="_blank" rel="noreferrer">
      A link to this moment, for a report
    </a>
  );
}

/** A panel that throws, or is still loading, takes only its own place down. */
export class Guard extends Component<{ children: ReactNode }, { failure: string | null }> {
  override state: { failure: string | null } = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return <Suspense>{this.props.children}</Suspense>;
    return (
      <div className="panel crash" role="alert">
        <p>
          <strong>This panel has failed:</strong> {this.state.failure}. The run is not affected.
        </p>
        <p className="row">
          <button className="small" onClick={() => this.setState({ failure: null })}>
            Show it again
          </button>
          <button
            className="small"
            title="If its code could not be fetched, only this fetches it again"
            onClick={() => location.reload()}
          >
            Reload the page
          </button>
          <ReproductionLink />
        </p>
      </div>
    );
  }
}

export function WorkerCrash(): ReactElement | null {
  const crash = usePage((page) => page.crash);
  if (crash === null) return null;
  return (
    <div className="notice bad" role="alert">
      <p>
        <strong>The simulation’s worker has failed:</strong> {crash}. The project is as it was last saved.
      </p>
      <p className="row" style={{ marginTop: 8 }}>
        <button onClick={() => location.reload()}>Reload, and go on from there</button>
        <ReproductionLink />
      </p>
    </div>
  );
}
