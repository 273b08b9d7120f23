import { useState, type ReactElement } from 'react';
import { EmulatorDialog } from '../emulator/EmulatorDialog.tsx';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { ProjectsDialog } from '../projects/ProjectsDialog.tsx';
import { ScenarioPicker } from '../scenarios/ScenarioPicker.tsx';
import { FileButton } from '../shared/FileButton.tsx';
import { Icon } from '../shared/Icon.tsx';
import { openFiles } from '../store/runs.ts';
import { usePage, useRun } from '../store/store.ts';
import { PresenterButton } from './PresenterButton.tsx';
import { ThemeButton } from './ThemeButton.tsx';
import { Transport } from './Transport.tsx';

function SaveStatus(): ReactElement {
  const kind = useRun(({ frame }) =>
    frame.playing && frame.save?.kind === 'saved' ? 'unsaved' : frame.save?.kind,
  );
  const text = kind === 'saved' ? 'Saved' : kind === 'unsaved' ? 'Autosave' : 'Not saved';
  const help = kind
    ? 'The project is saved in this browser as it runs.'
    : 'The run is only in memory: this browser offers no storage, or the imported images are over 2 GiB. Export keeps its images.';
  return (
    <span
      className={`save-status ${text === 'Not saved' ? 'error' : 'muted'}`}
      data-testid="save-status"
      title={help}
    >
      {text}
    </span>
  );
}

export function TopBar(): ReactElement {
  const isEmbedded = usePage((page) => page.embed !== null);
  const isPresenting = usePage((page) => page.isPresenting);
  const isTemporary = useRun(({ info }) => info.isTemporary);
  const isPlain = !isPresenting && !isTemporary;
  // On a narrow screen, the extra buttons wait behind one.
  const [isOpen, setIsOpen] = useState(false);
  if (isEmbedded)
    return (
      <header className="top-bar row">
        <h1>SMR Lab</h1>
        <Transport />
      </header>
    );
  return (
    <header className="top-bar row" data-open={isOpen}>
      <h1 className="row">
        <img src="./icon.svg" alt="" width="22" height="22" /> SMR Lab
      </h1>
      <ScenarioPicker />
      <button
        title="Lessons, cases, exercises, the glossary and the keys (L)"
        onClick={() => usePage.setState({ classroom: 'Lessons' })}
      >
        Lessons
      </button>
      <button
        className="icon more"
        aria-label="More"
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
      >
        <Icon name={isOpen ? 'close' : 'menu'} />
      </button>
      <div className="extra">
        {isPlain && (
          <button
            title="Build a workload, or replay a recorded one"
            onClick={() => usePage.setState({ builder: {} })}
          >
            Workloads
          </button>
        )}
        {!isPresenting && (
          <>
            <FileButton
              label="Open"
              help="Open a trace, a fio job, a scenario, a project, a lesson, an EDI file or images, or drop them anywhere"
              onFiles={(files) => void openFiles(files)}
            />
            <ExportDialog />
          </>
        )}
        {isPlain && <EmulatorDialog />}
      </div>
      <Transport />
      <div className="extra">
        {isPlain && (
          <>
            <ProjectsDialog />
            <SaveStatus />
          </>
        )}
        {(isPresenting || isTemporary) && <PresenterButton />}
        <ThemeButton />
      </div>
    </header>
  );
}
