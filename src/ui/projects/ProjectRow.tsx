import { useState, type ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import { MAX_NAME_LENGTH, type ProjectInfo } from '../../storage/projects.ts';
import { keepBreakpoints } from '../debug/kept-breakpoints.ts';
import { forgetDraft } from '../policy/draft.ts';
import { engine } from '../store/actions.ts';
import { openRun, renameProject } from '../store/runs.ts';
import { useRun } from '../store/store.ts';

interface Props {
  project: ProjectInfo;
  /** Makes a change, shows what went wrong if anything, and says whether it worked. */
  edit: (change: () => Promise<unknown>) => Promise<boolean>;
  onOpened: () => void;
}

export function ProjectRow({ project, edit, onOpened }: Props): ReactElement {
  const { id } = project;
  const isOpen = useRun(({ info }) => info.id === id);
  const [mode, setMode] = useState<'show' | 'rename' | 'delete'>('show');
  const [name, setName] = useState(project.name);
  const cancel = (
    <button type="button" onClick={() => setMode('show')}>
      Cancel
    </button>
  );

  if (mode === 'rename') {
    return (
      <li className="row">
        <form
          className="row grow"
          onSubmit={(event) => {
            event.preventDefault();
            void edit(() => renameProject(id, name)).then((worked) => worked && setMode('show'));
          }}
        >
          <input
            type="text"
            className="grow"
            aria-label="New name"
            autoFocus
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
          <button className="primary">Save</button>
          {cancel}
        </form>
      </li>
    );
  }
  return (
    <li className="row">
      <div className="grow">
        <p className="wrapping">
          <strong>{project.name}</strong> {isOpen && <span className="muted">(open)</span>}
        </p>
        {mode === 'delete' ? (
          <p className="error">Its images and its trace will be gone for good.</p>
        ) : (
          <p className="muted">
            {formatCount(project.requestsDone)}
            {project.requests !== null && ` of ${formatCount(project.requests)}`} requests · saved{' '}
            {new Date(project.savedAtMs).toLocaleString()}
          </p>
        )}
      </div>
      {mode === 'delete' ? (
        <>
          <button
            key="confirm"
            className="primary"
            onClick={() =>
              void edit(() =>
                openRun('Deleting', () =>
                  engine.projects
                    .deleteProject(id)
                    .then((next) => (forgetDraft(id), keepBreakpoints(id, []), next)),
                ),
              )
            }
          >
            Delete for good
          </button>
          {cancel}
        </>
      ) : (
        <>
          <button
            disabled={isOpen}
            onClick={() => void openRun('Opening', () => engine.projects.open(id)).then(onOpened)}
          >
            Open
          </button>
          <button onClick={() => setMode('rename')}>Rename</button>
          <button onClick={() => setMode('delete')}>Delete</button>
        </>
      )}
    </li>
  );
}
