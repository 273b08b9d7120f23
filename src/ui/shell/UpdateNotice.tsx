// Offers a new version. The page reloads only when the user asks, and only with a saved run unless the user insists.

import { useState, type ReactElement } from 'react';
import { useLesson } from '../classroom/lessons.ts';
import { engine, report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { serverVersion, useUpdate } from './updates.ts';

const MESSAGES = {
  offer:
    'This tab keeps working as it is. Updating saves your run and reloads the page, which clears the results of Compare, Sweep and marking.',
  unsaved:
    'Your project could not be saved in this browser, so updating would lose your changes. Download it with Export first.',
  unsavedInLesson:
    'Your project could not be saved in this browser, so updating would lose your changes. Leave the lesson, and download the project with Export first.',
  unreachable: 'The server does not answer just now, so the page was not reloaded. Try again in a moment.',
};

function Offer(): ReactElement | null {
  const [state, setState] = useState<keyof typeof MESSAGES | 'dismissed'>('offer');
  const [isUpdating, setIsUpdating] = useState(false);
  const isBusy = usePage((page) => page.busy !== null) || isUpdating;
  const isPresenting = usePage((page) => page.isPresenting);
  if (state === 'dismissed' || isPresenting) return null;

  async function update(mustSave: boolean): Promise<void> {
    if ((await serverVersion()) === null) setState('unreachable');
    else if (!mustSave || (await engine.projects.saveForReload())) location.reload();
    else setState(useLesson.getState().lesson ? 'unsavedInLesson' : 'unsaved');
  }
  function start(mustSave: boolean): void {
    setIsUpdating(true);
    void update(mustSave)
      .catch(report)
      .finally(() => setIsUpdating(false));
  }

  return (
    <section className="notice" aria-label="Update">
      <p>
        <strong>There is a new version of SMR Lab.</strong> {MESSAGES[state]}
      </p>
      <p className="row" style={{ marginTop: 8 }}>
        <button disabled={isBusy} onClick={() => start(true)}>
          Save and update
        </button>
        {(state === 'unsaved' || state === 'unsavedInLesson') && (
          <button disabled={isBusy} onClick={() => start(false)}>
            Update without saving
          </button>
        )}
        <button
          title="The next reload of the page updates it too"
          disabled={isUpdating}
          onClick={() => setState('dismissed')}
        >
          Not now
        </button>
      </p>
    </section>
  );
}

/** Each version is offered once. */
export function UpdateNotice(): ReactElement | null {
  const offered = useUpdate((update) => update.offered);
  return offered === null ? null : <Offer key={offered} />;
}
