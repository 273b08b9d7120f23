// The devices, and what can be done to them while they run.

import type { ReactElement } from 'react';
import { plural } from '../../../core/base/units.ts';
import { CommandField } from '../../shared/Command.tsx';
import { useRun } from '../../store/store.ts';
import { useSystem } from '../../systems.ts';
import './devices.css';
import { BareVolumes } from './Volumes.tsx';

export function DevicesPanel(): ReactElement {
  const writesUntilCut = useRun(({ frame }) => frame.machine.writesUntilCut);
  const { Devices = BareVolumes } = useSystem();
  return (
    <div className="scroll devices" tabIndex={0}>
      <Devices />
      <section aria-label="Power">
        <CommandField
          label="Device writes until a power cut"
          initial="100"
          commandsOf={(count) => [
            { label: 'Arrange the cut', command: `powercut after ${count}` },
            { label: 'Flush now', command: 'flush', help: 'make the earlier writes safe' },
          ]}
        />
        {writesUntilCut !== null && (
          <p className="error">The power fails after {plural(writesUntilCut, 'more write')}.</p>
        )}
      </section>
    </div>
  );
}
