// The folding column on the left.

import type { ReactElement } from 'react';
import { ConsolePanel } from '../panels/console/ConsolePanel.tsx';
import { DevicesPanel } from '../panels/devices/DevicesPanel.tsx';
import { RecoveryPanel } from '../panels/recovery/RecoveryPanel.tsx';
import { SetupPanel } from '../panels/setup/SetupPanel.tsx';
import { SysfsPanel } from '../panels/sysfs/SysfsPanel.tsx';
import { usePage, useRun, type Tab } from '../store/store.ts';

const PANELS: Record<Tab, ReactElement> = {
  Setup: <SetupPanel />,
  Devices: <DevicesPanel />,
  sysfs: <SysfsPanel />,
  Console: <ConsolePanel />,
  Recovery: <RecoveryPanel />,
};

export function Drawer(): ReactElement {
  const chosen = usePage((page) => page.tab);
  const run = useRun(({ info }) => info.run);
  const hasCache = useRun(({ frame }) => frame.cache !== null);
  const hasOutage = useRun(({ frame }) => frame.machine.outage !== null);
  const tabs = (Object.keys(PANELS) as Tab[]).filter(
    (tab) => (tab !== 'sysfs' || hasCache) && (tab !== 'Recovery' || hasOutage),
  );
  const open = tabs.find((tab) => tab === chosen);
  return (
    <>
      <nav className="rail" aria-label="Tools">
        {tabs.map((tab) => (
          <button
            key={tab}
            aria-pressed={tab === open}
            onClick={() => usePage.setState({ tab: tab === open ? null : tab })}
          >
            {tab}
          </button>
        ))}
      </nav>
      {open && (
        <section className="panel drawer" aria-label={open} key={run}>
          {PANELS[open]}
        </section>
      )}
    </>
  );
}
