import { useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { allPresets } from '../../core/scenario/presets.ts';
import { DEFAULT_PRESET } from '../../core/systems.ts';
import { MAX_NAME_LENGTH, type ProjectInfo } from '../../storage/projects.ts';
import { Icon } from '../shared/Icon.tsx';
import { Modal } from '../shared/Modal.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { useRun } from '../store/store.ts';
import { ProjectRow } from './ProjectRow.tsx';
import { StorageUse } from './StorageUse.tsx';

function NewProject({ onCreated }: { onCreated: () => void }): ReactElement {
  const [name, setName] = useState('');
  const [preset, setPreset] = useState(DEFAULT_PRESET);
  return (
    <form
      className="row"
      onSubmit={(event) => {
        event.preventDefault();
        void openRun('Creating', () => engine.projects.createFromPreset(preset, name.trim() || preset)).then(
          onCreated,
        );
      }}
    >
      <input
        type="text"
        className="grow"
        aria-label="Name of the new project"
        placeholder="Name of a new project"
        maxLength={MAX_NAME_LENGTH}
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
      <select
        aria-label="Scenario of the new project"
        value={preset}
        onChange={({ target }) => setPreset(target.value)}
      >
        {allPresets().map((each) => (
          <option key={each.name} value={each.name}>
            {each.title}
          </option>
        ))}
      </select>
      <button className="primary">Create</button>
    </form>
  );
}

function ProjectList({ onOpened }: { onOpened: () => void }): ReactElement {
  const [projects, setProjects] = useState<ProjectInfo[]>([]);
  const [problem, setProblem] = useState<string | null>(null);
  const [edits, setEdits] = useState(0);
  useEffect(
    () => void engine.projects.listProjects().then(setProjects, (error) => setProblem(messageOf(error))),
    [edits],
  );
  const edit = (change: () => Promise<unknown>): Promise<boolean> =>
    change().then(
      () => (setProblem(null), setEdits((count) => count + 1), true),
      (error) => (setProblem(messageOf(error)), false),
    );
  return (
    <>
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
      <ul className="items" aria-label="Projects">
        {projects.map((project) => (
          <ProjectRow key={project.id} project={project} edit={edit} onOpened={onOpened} />
        ))}
      </ul>
      <StorageUse edits={edits} />
    </>
  );
}

export function ProjectsDialog(): ReactElement {
  const name = useRun(({ info }) => info.name);
  const [isOpen, setIsOpen] = useState(false);
  const trigger = (
    <button aria-label={`Projects; open now: ${name}`} title="Projects">
      <Icon name="folder" /> <span className="project-name">{name}</span>
    </button>
  );
  return (
    <Modal
      title="Projects"
      description="A project is a run with its settings, trace and images. It is saved in this browser as it plays."
      trigger={trigger}
      isOpen={isOpen}
      onOpenChange={setIsOpen}
    >
      <NewProject onCreated={() => setIsOpen(false)} />
      <ProjectList onOpened={() => setIsOpen(false)} />
    </Modal>
  );
}
