// Why the project is not being saved, and what can be done about that.

import type { ReactElement } from 'react';
import { useExport } from '../export/use-export.tsx';
import { fileNameOf } from '../shared/download.ts';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';

export function SaveNotice(): ReactElement | null {
  const status = usePage(({ frame }) => frame?.save);
  const info = usePage((page) => page.info);
  const { isBusy, status: progress, save } = useExport();
  if (!info || (status?.kind !== 'failed' && status?.kind !== 'elsewhere')) return null;
  return (
    <div className="notice bad" role="alert">
      <p>
        {status.kind === 'failed'
          ? `The run is paused, because it could not be saved. ${status.message} What was saved before is whole.`
          : 'Another tab has this project, so nothing that you do here is saved.'}
      </p>
      <p className="row" style={{ marginTop: 8 }}>
        {status.kind === 'elsewhere' && (
          <button
            title="Go on from what that tab has saved"
            onClick={() => void openRun('Opening', () => engine.projects.open(info.id, true))}
          >
            Take it over
          </button>
        )}
        <button
          disabled={isBusy}
          onClick={() =>
            save(fileNameOf(info.name, 'smrlab'), (onProgress) => engine.exports.project(onProgress))
          }
        >
          Download the project as it is here
        </button>
      </p>
      {progress}
    </div>
  );
}
