// The button in the top bar that opens the list of scenarios. The list itself is loaded later.

import { useState, type ReactElement } from 'react';
import { Modal } from '../shared/Modal.tsx';
import { Guard } from '../shell/Crash.tsx';
import { ScenarioList } from '../shell/tools.ts';
import { engine } from '../store/actions.ts';
import { openMachineDialog, openRun } from '../store/runs.ts';

export function ScenarioPicker(): ReactElement {
  const [isOpen, setIsOpen] = useState(false);
  function start(preset: string): void {
    setIsOpen(false);
    void openRun('Starting', () => engine.projects.createFromPreset(preset));
  }
  return (
    <Modal
      title="Scenarios"
      description="A scenario is a set of devices, with a workload of reads and writes to play on them. Choosing one starts a new project, and keeps the one that is open."
      size="wide"
      trigger={
        <button aria-label="Start a scenario" title="Choose a ready-made scenario">
          Scenarios
        </button>
      }
      isOpen={isOpen}
      onOpenChange={setIsOpen}
    >
      <Guard>
        <ScenarioList onChoose={start} onMachine={() => (setIsOpen(false), void openMachineDialog())} />
      </Guard>
    </Modal>
  );
}
