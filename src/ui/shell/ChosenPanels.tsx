// Only some of the panels, for a lesson or an embedding page.

import type { ComponentType, ReactElement, ReactNode } from 'react';
import { PANEL_NAMES, type PanelName } from '../../classroom/panel-names.ts';
import { BandsPanel, TracksPanel } from '../panels/bands/BandsPanel.tsx';
import { ChartsPanel } from '../panels/charts/ChartsPanel.tsx';
import { InspectorPanel } from '../panels/inspector/InspectorPanel.tsx';
import { LogPanel } from '../panels/log/LogPanel.tsx';
import { RecoveryPanel } from '../panels/recovery/RecoveryPanel.tsx';
import { WorkloadPanel } from '../panels/workload/WorkloadPanel.tsx';
import { FullPlatterPanel } from '../platter/PlatterPanel.tsx';
import { Panel } from '../shared/Panel.tsx';
import { useRun } from '../store/store.ts';
import { useSystem } from '../systems.ts';
import { Guard } from './Crash.tsx';

function OutagePanel(): ReactElement {
  return (
    <Panel title="Recovery" className="outage">
      <RecoveryPanel />
    </Panel>
  );
}

const SHARED_PANELS: Partial<Record<PanelName, ComponentType>> = {
  workload: WorkloadPanel,
  platter: FullPlatterPanel,
  bands: BandsPanel,
  tracks: TracksPanel,
  charts: ChartsPanel,
  inspector: InspectorPanel,
  recovery: OutagePanel,
  events: LogPanel,
};
const OF_DISK: PanelName[] = ['platter', 'bands', 'tracks'];
const IN_MARGIN: PanelName[] = ['inspector', 'recovery', 'events'];

/** The panels that have something to show of the open run. */
export function useOfferedPanels(): PanelName[] {
  const panels = { ...SHARED_PANELS, ...useSystem().panels };
  const hasDisk = useRun(({ frame }) => frame.disk !== null);
  return PANEL_NAMES.filter((name) => name in panels && (hasDisk || !OF_DISK.includes(name)));
}

/** In their usual order, and without those of other systems. The children go under the stack. */
export function ChosenPanels({
  names,
  children,
}: {
  names: PanelName[];
  children?: ReactNode;
}): ReactElement {
  const panels = { ...SHARED_PANELS, ...useSystem().panels };
  const chosen = (test: (name: PanelName) => boolean): ReactElement[] =>
    PANEL_NAMES.filter((name) => names.includes(name) && test(name)).map((name) => {
      const Shown = panels[name];
      return <Guard key={name}>{Shown && <Shown />}</Guard>;
    });
  return (
    <div className="run">
      <div className="chosen">
        <div className="upper">
          <div className="column">
            {chosen((name) => name !== 'charts' && !IN_MARGIN.includes(name))}
            {children}
          </div>
          <div className="column aside">{chosen((name) => IN_MARGIN.includes(name))}</div>
        </div>
        {chosen((name) => name === 'charts')}
      </div>
    </div>
  );
}
