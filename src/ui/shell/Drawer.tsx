// The rail on the left, and the tool that it has open: a folding column, or a view in the place of the run.

import { lazy, type ReactElement } from 'react';
import { SysfsPanel } from '../bcache/SysfsPanel.tsx';
import CompareView from '../compare/CompareView.tsx';
import DebugPanel from '../debug/DebugPanel.tsx';
import { ConsolePanel } from '../panels/console/ConsolePanel.tsx';
import { DevicesPanel } from '../panels/devices/DevicesPanel.tsx';
import { CoherencePanel } from '../panels/files/CoherencePanel.tsx';
import { RecoveryPanel } from '../panels/recovery/RecoveryPanel.tsx';
import { SetupPanel } from '../panels/setup/SetupPanel.tsx';
import { engine } from '../store/actions.ts';
import { isFullView, TABS, usePage, useRun, type Tab } from '../store/store.ts';
import SweepView from '../sweep/SweepView.tsx';
import { Guard } from './Crash.tsx';

const PolicyPanel = lazy(() => import('../policy/PolicyPanel.tsx'));

const PANELS: Record<Tab, ReactElement> = {
  Setup: <SetupPanel />,
  Devices: <DevicesPanel />,
  sysfs: <SysfsPanel />,
  Coherence: <CoherencePanel />,
  Console: <ConsolePanel />,
  Debug: <DebugPanel />,
  Policy: <PolicyPanel />,
  Compare: <CompareView />,
  Sweep: <SweepView />,
  Recovery: <RecoveryPanel />,
};

function show(tab: Tab | null): void {
  usePage.setState({ tab });
  if (isFullView(tab)) void engine.pause();
}

export function Drawer(): ReactElement {
  const chosen = usePage((page) => page.tab);
  const run = useRun(({ info }) => info.run);
  const hasCache = useRun(({ frame }) => frame.cache !== null);
  const hasOutage = useRun(({ frame }) => frame.machine.outage !== null);
  const hasFiles = useRun(({ frame }) => frame.files !== null);
  const applies: Partial<Record<Tab, boolean>> = {
    sysfs: hasCache,
    Coherence: hasFiles,
    Recovery: hasOutage,
  };
  const tabs = TABS.filter((tab) => applies[tab] ?? true);
  const open = tabs.find((tab) => tab === chosen);
  const panel = open && <Guard key={`${run} ${open}`}>{PANELS[open]}</Guard>;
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
          {panel}
        </section>
      ) : (
        panel
      )}
    </>
  );
}
