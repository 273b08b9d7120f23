// Only some of the panels, for a lesson or an embedding page.

import type { ReactElement, ReactNode } from 'react';
import { PANEL_NAMES, type PanelName } from '../../classroom/panel-names.ts';
import { BtreePanel } from '../bcache/BtreePanel.tsx';
import { BucketsPanel } from '../bcache/BucketsPanel.tsx';
import { JournalPanel } from '../bcache/JournalPanel.tsx';
import { BandsPanel, TracksPanel } from '../panels/bands/BandsPanel.tsx';
import { ChartsPanel } from '../panels/charts/ChartsPanel.tsx';
import { BufferCachePanel } from '../panels/files/BufferCachePanel.tsx';
import { FilesPanel } from '../panels/files/FilesPanel.tsx';
import { InspectorPanel } from '../panels/inspector/InspectorPanel.tsx';
import { LogPanel } from '../panels/log/LogPanel.tsx';
import { RecoveryPanel } from '../panels/recovery/RecoveryPanel.tsx';
import { WorkloadPanel } from '../panels/workload/WorkloadPanel.tsx';
import { MembersPanel } from '../pool/MembersPanel.tsx';
import { TiersPanel } from '../pool/TiersPanel.tsx';
import { Panel } from '../shared/Panel.tsx';
import { Guard } from './Crash.tsx';

const PANELS: Record<PanelName, ReactElement> = {
  workload: <WorkloadPanel />,
  buckets: <BucketsPanel />,
  btree: <BtreePanel />,
  journal: <JournalPanel />,
  files: <FilesPanel />,
  'buffer-cache': <BufferCachePanel />,
  members: <MembersPanel />,
  tiers: <TiersPanel />,
  bands: <BandsPanel />,
  tracks: <TracksPanel />,
  charts: <ChartsPanel />,
  inspector: <InspectorPanel />,
  recovery: (
    <Panel title="Recovery" className="outage">
      <RecoveryPanel />
    </Panel>
  ),
  events: <LogPanel />,
};
const IN_MARGIN: PanelName[] = ['inspector', 'recovery', 'events'];

/** In their usual order. The children go under the stack. */
export function ChosenPanels({
  names,
  children,
}: {
  names: PanelName[];
  children?: ReactNode;
}): ReactElement {
  const chosen = (test: (name: PanelName) => boolean): ReactElement[] =>
    PANEL_NAMES.filter((name) => names.includes(name) && test(name)).map((name) => (
      <Guard key={name}>{PANELS[name]}</Guard>
    ));
  return (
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
  );
}
