import { useRef, type ReactElement } from 'react';
import { PRESETS } from '../../core/simulation/scenario/presets.ts';
import { ProjectsDialog } from '../projects/ProjectsDialog.tsx';
import { Icon } from '../shared/Icon.tsx';
import { engine, openFile, openRun } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { toggleTheme } from '../store/theme.ts';
import { Transport } from './Transport.tsx';

function ScenarioPicker(): ReactElement {
  return (
    <select
      className="scenario-picker"
      aria-label="Start a scenario"
      title="Start a ready-made scenario, as a new project"
      value=""
      onChange={({ target: { value } }) => void openRun('Starting', () => engine.createFromPreset(value))}
    >
      <option value="" hidden>
        Scenarios
      </option>
      {PRESETS.map(({ name, title }) => (
        <option key={name} value={name}>
          {title}
        </option>
      ))}
    </select>
  );
}

function FilePicker(): ReactElement {
  const inputRef = useRef<HTMLInputElement>(null);
  return (
    <>
      <button
        title="Open a trace or a scenario file, or drop one anywhere"
        onClick={() => inputRef.current?.click()}
      >
        <Icon name="file" /> Open
      </button>
      <input
        ref={inputRef}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.length) void openFile(target.files[0]);
          target.value = '';
        }}
      />
    </>
  );
}

function SaveStatus(): ReactElement {
  const kind = useRun(({ frame }) =>
    frame.playing && frame.save?.kind === 'saved' ? 'unsaved' : frame.save?.kind,
  );
  const text = kind === 'saved' ? 'Saved' : kind === 'unsaved' ? 'Saving' : 'Not saved';
  const help = kind
    ? 'The project is saved in this browser as it runs.'
    : 'This browser offers no storage, so the run is only in memory.';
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
  const isSetupOpen = usePage((page) => page.isSetupOpen);
  return (
    <header className="top-bar row">
      <h1 className="row">
        <img src="./icon.svg" alt="" width="22" height="22" /> SMR Lab
      </h1>
      <button aria-pressed={isSetupOpen} onClick={() => usePage.setState({ isSetupOpen: !isSetupOpen })}>
        <Icon name="sliders" /> Setup
      </button>
      <ScenarioPicker />
      <FilePicker />
      <Transport />
      <ProjectsDialog />
      <SaveStatus />
      <button
        className="icon"
        aria-label="Switch between light and dark"
        title="Light or dark"
        onClick={toggleTheme}
      >
        <Icon name="theme" />
      </button>
    </header>
  );
}
