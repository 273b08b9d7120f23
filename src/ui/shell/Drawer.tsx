// The rail on the left, and the tool that it has open: a folding column, or a view in the place of the run.

import { createElement, lazy, type ComponentType, type ReactElement } from 'react';
import { useAssignmentTools } from '../assignments/entry.tsx';
import { ConsolePanel } from '../panels/console/ConsolePanel.tsx';
import { DevicesPanel } from '../panels/devices/DevicesPanel.tsx';
import { RecoveryPanel } from '../panels/recovery/RecoveryPanel.tsx';
import { SetupPanel } from '../panels/setup/SetupPanel.tsx';
import { Icon } from '../shared/Icon.tsx';
import { engine } from '../store/actions.ts';
import { isFullView, usePage, useRun, type SharedTab, type Tab } from '../store/store.ts';
import { useSystem } from '../systems.ts';
import { Guard } from './Crash.tsx';
import { CompareView, DebugPanel, SweepView } from './tools.ts';

const PolicyPanel = lazy(() => import('../policy/PolicyPanel.tsx'));

const PANELS: Record<SharedTab, ComponentType> = {
  Setup: SetupPanel,
  Devices: DevicesPanel,
  Console: ConsolePanel,
  Debug: DebugPanel,
  Policy: PolicyPanel,
  Compare: CompareView,
  Sweep: SweepView,
  Recovery: RecoveryPanel,
};

function show(tab: Tab | null): void {
  usePage.setState({ tab });
  if (isFullView(tab)) void engine.playback.pause();
}

export function Drawer(): ReactElement {
  const chosen = usePage((page) => page.tab);
  const run = useRun(({ info }) => info.run);
  const hasOutage = useRun(({ frame }) => frame.machine.outage !== null);
  const { Setup, Devices, ...others } = PANELS;
  // These outlast a restart, so that a student who applies a change keeps their place in the task.
  const lasting = useAssignmentTools();
  const panels: Record<Tab, ComponentType> = { ...lasting, Setup, Devices, ...useSystem().tabs, ...others };
  const tabs = Object.keys(panels).filter((tab) => tab !== 'Recovery' || hasOutage);
  const open = tabs.find((tab) => tab === chosen);
  const panel = open && (
    <Guard key={open in lasting ? open : `${run} ${open}`}>{createElement(panels[open])}</Guard>
  );
  return (
    <>
      <nav className="rail" aria-label="Tools">
        {tabs.map((tab) => (
          <button key={tab} aria-pressed={tab === open} onClick={() => show(tab === open ? null : tab)}>
            {tab}
          </button>
        ))}
      </nav>
      {open && !isFullView(open) ? (
        <section className="panel drawer" aria-label={open}>
          <header className="row">
            <h2 className="grow">{open}</h2>
            <button className="icon small" aria-label="Put the tool away" onClick={() => show(null)}>
              <Icon name="close" />
            </button>
          </header>
          {panel}
        </section>
      ) : (
        panel
      )}
    </>
  );
}
