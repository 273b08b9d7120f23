// The open run: the workload and its system's panels, in the order in which a write travels, beside the inspector and the log.

import type { ComponentType, ReactElement } from 'react';
import { ChartsPanel } from '../panels/charts/ChartsPanel.tsx';
import { InspectorPanel } from '../panels/inspector/InspectorPanel.tsx';
import { LogPanel } from '../panels/log/LogPanel.tsx';
import { WorkloadPanel } from '../panels/workload/WorkloadPanel.tsx';
import { useSystem } from '../systems.ts';
import { Guard } from './Crash.tsx';

/** Several panels stand side by side. */
function Row({ panels }: { panels: ComponentType[] }): ReactElement {
  const guarded = panels.map((Shown, i) => (
    <Guard key={i}>
      <Shown />
    </Guard>
  ));
  return guarded.length === 1 ? guarded[0] : <div className="index">{guarded}</div>;
}

export function Stage(): ReactElement {
  const { name, rows } = useSystem();
  return (
    <div className="run">
      <div className="stage" data-system={name}>
        <div className="stack">
          <Row panels={[WorkloadPanel]} />
          {rows.map((panels, i) => (
            <Row key={`${name} ${i}`} panels={panels} />
          ))}
        </div>
        <div className="margin">
          <Guard>
            <InspectorPanel />
          </Guard>
          <Guard>
            <LogPanel />
          </Guard>
        </div>
        <Guard>
          <ChartsPanel />
        </Guard>
      </div>
    </div>
  );
}
