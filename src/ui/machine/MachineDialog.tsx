// "Start from my machine": the user pastes what their tools say, sees what is made of it, and starts that scenario.

import { useDeferredValue, useEffect, useMemo, useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { HIDDEN_KINDS, machineOf, type Machine, type MachineOptions } from '../../core/machine/machine.ts';
import { readReports } from '../../core/machine/reports/reports.ts';
import { encodeScenario } from '../../core/scenario/scenario-file.ts';
import type { Scenario } from '../../core/systems.ts';
import { Choice } from '../shared/Choice.tsx';
import { download } from '../shared/download.ts';
import { Modal } from '../shared/Modal.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';
import { Account, FieldCases } from './Account.tsx';
import { Commands } from './Commands.tsx';
import { MachinePicture } from './MachinePicture.tsx';
import { PasteBox } from './PasteBox.tsx';
import { openReportFiles, closeDialog, usePasted, wholeText } from './pasted.ts';
import { Proportions } from './Proportions.tsx';
import './machine.css';

/** The result, or why there is none. */
function attempt<T>(action: () => T): T | string {
  try {
    return action();
  } catch (error) {
    return messageOf(error);
  }
}

function Starts({ machine: { scenario, small } }: { machine: Machine }): ReactElement {
  async function start(chosen: Scenario, name: string): Promise<void> {
    if (await openRun('Starting', () => engine.projects.createFromScenario(chosen, name))) closeDialog();
  }
  const isBusy = usePage((page) => page.busy !== null);
  return (
    <footer className="row">
      <p className="grow muted">
        {small
          ? 'At its true size little moves on the screen. The small copy has the same settings and proportions.'
          : 'This machine is small enough to watch at its true size.'}
      </p>
      <button
        title="Download the scenario at its true size, for this page or for smrlab run"
        onClick={() => download(encodeScenario(scenario), 'my-machine', 'json')}
      >
        Save as file
      </button>
      <button
        className={small ? '' : 'primary'}
        disabled={isBusy}
        onClick={() => void start(scenario, 'My machine')}
      >
        Start at true size
      </button>
      {small && (
        <button
          className="primary"
          disabled={isBusy}
          onClick={() => void start(small, 'My machine, scaled down')}
        >
          Start the small copy
        </button>
      )}
    </footer>
  );
}

interface ChoicesProps {
  machine: Machine;
  options: MachineOptions;
  onChange: (options: MachineOptions) => void;
}

function Choices({ machine: { choices, subject, scenario }, options, onChange }: ChoicesProps): ReactElement {
  return (
    <div className="fields">
      {choices.length > 1 && (
        <Choice
          label="A run holds one of these"
          value={String(options.pick ?? 0)}
          choices={Object.fromEntries(choices.entries())}
          onChange={(pick) => onChange({ ...options, pick: Number(pick) })}
        />
      )}
      {!subject.zoned && (
        <Choice
          label="No report shows the kind of disk. Mine is"
          value={scenario.disk.kind}
          choices={{ conventional: 'conventional (CMR)', 'drive-managed': 'shingled (drive-managed SMR)' }}
          onChange={(kind) => onChange({ ...options, diskKind: HIDDEN_KINDS.find((each) => each === kind) })}
        />
      )}
    </div>
  );
}

export default function MachineDialog({ files }: { files: File[] }): ReactElement {
  useEffect(() => void openReportFiles(files), [files]);
  const text = wholeText(useDeferredValue(usePasted()));
  const [chosen, setChosen] = useState<MachineOptions & { text?: string }>({});
  const [pick, diskKind] = [chosen.text === text ? chosen.pick : 0, chosen.diskKind];
  const reports = useMemo(() => (text.trim() === '' ? null : attempt(() => readReports(text))), [text]);
  const result = useMemo(
    () =>
      reports && typeof reports === 'object'
        ? attempt(() => machineOf(reports, { pick, diskKind }))
        : reports,
    [reports, pick, diskKind],
  );
  const machine = typeof result === 'string' ? null : result;
  return (
    <Modal
      title="Start from my machine"
      description="Paste what your tools say about your bcache or your zoned disk, and get a scenario that matches it. The text stays in this browser."
      size="wide"
      isOpen
      onOpenChange={closeDialog}
    >
      <div className="my-machine">
        <PasteBox />
        <section className="findings" aria-label="What the reports show" tabIndex={0}>
          {typeof result === 'string' && (
            <p className="error refusal" role="alert">
              No scenario can be made of this text: {result}.
            </p>
          )}
          {!machine && <Commands />}
          {machine && (
            <>
              <h3 aria-live="polite">This is {machine.subject.title}</h3>
              <MachinePicture machine={machine} />
              <Choices
                machine={machine}
                options={{ pick, diskKind }}
                onChange={(options) => setChosen({ ...options, text })}
              />
              <FieldCases machine={machine} />
              <Proportions machine={machine} />
              <Account machine={machine} />
            </>
          )}
        </section>
      </div>
      {machine && <Starts machine={machine} />}
    </Modal>
  );
}
