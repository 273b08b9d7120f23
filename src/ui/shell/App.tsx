import { lazy, Suspense, useEffect, type ReactElement } from 'react';
import { BandsPanel } from '../panels/bands/BandsPanel.tsx';
import { BtreePanel } from '../panels/btree/BtreePanel.tsx';
import { BucketsPanel } from '../panels/buckets/BucketsPanel.tsx';
import { ChartsPanel } from '../panels/charts/ChartsPanel.tsx';
import { BufferCachePanel } from '../panels/files/BufferCachePanel.tsx';
import { FilesPanel } from '../panels/files/FilesPanel.tsx';
import { InspectorPanel } from '../panels/inspector/InspectorPanel.tsx';
import { JournalPanel } from '../panels/journal/JournalPanel.tsx';
import { LogPanel } from '../panels/log/LogPanel.tsx';
import { MembersPanel } from '../panels/pool/MembersPanel.tsx';
import { MetadataPanel } from '../panels/pool/MetadataPanel.tsx';
import { TiersPanel } from '../panels/pool/TiersPanel.tsx';
import { WorkloadPanel } from '../panels/workload/WorkloadPanel.tsx';
import { isFullView, usePage, useRun } from '../store/store.ts';
import { Drawer } from './Drawer.tsx';
import { DropTarget } from './DropTarget.tsx';
import { Notices } from './Notices.tsx';
import { onShortcut } from './shortcuts.ts';
import './shell.css';
import { Timeline } from './Timeline.tsx';
import { TopBar } from './TopBar.tsx';

const TraceDialog = lazy(() => import('../trace/TraceDialog.tsx'));
const BuilderDialog = lazy(() => import('../builder/BuilderDialog.tsx'));

/** Each starts afresh when another file is opened. */
function Dialogs(): ReactElement {
  const files = usePage((page) => page.traceFiles);
  const builder = usePage((page) => page.builder);
  return (
    <Suspense>
      {files && (
        <TraceDialog
          key={files.map(({ name, size, lastModified }) => [name, size, lastModified]).join()}
          files={files}
        />
      )}
      {builder && <BuilderDialog key={JSON.stringify(builder)} start={builder} />}
    </Suspense>
  );
}

function Lab(): ReactElement {
  const kind = useRun(({ frame }) =>
    frame.cache ? 'cache' : frame.files ? 'files' : frame.pool ? 'pool' : 'disk',
  );
  const isAway = usePage((page) => isFullView(page.tab));
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);
  return (
    <div className="lab">
      <TopBar />
      {!isAway && <Timeline />}
      <main>
        <Drawer />
        {!isAway && (
          <div className="stage" data-kind={kind}>
            <div className="stack">
              <WorkloadPanel />
              {kind === 'files' && (
                <div className="index">
                  <FilesPanel />
                  <BufferCachePanel />
                </div>
              )}
              {kind === 'cache' && (
                <>
                  <BucketsPanel />
                  <div className="index">
                    <BtreePanel />
                    <JournalPanel />
                  </div>
                </>
              )}
              {kind === 'pool' ? (
                <>
                  <MembersPanel />
                  <div className="index">
                    <TiersPanel />
                    <MetadataPanel />
                  </div>
                </>
              ) : (
                <BandsPanel />
              )}
            </div>
            <div className="margin">
              <InspectorPanel />
              <LogPanel />
            </div>
            <ChartsPanel />
          </div>
        )}
      </main>
      <Dialogs />
    </div>
  );
}

export function App(): ReactElement {
  const isOpen = usePage((page) => page.frame !== null);
  return (
    <>
      {isOpen && <Lab />}
      <Notices />
      <DropTarget />
    </>
  );
}
