import { lazy, useEffect, type ReactElement } from 'react';
import { isVisit } from '../../worker/assignments/visit.ts';
import { AssignmentBar, AssignmentDialogs } from '../assignments/entry.tsx';
import { GLOSSARY } from '../classroom/glossary.ts';
import { GlossaryProvider } from '../classroom/Glossed.tsx';
import { useLesson } from '../classroom/lessons.ts';
import { useFollowing } from '../store/following.ts';
import { isToy } from '../store/runs.ts';
import { isFullView, usePage, useRun } from '../store/store.ts';
import { ChosenPanels } from './ChosenPanels.tsx';
import { Guard } from './Crash.tsx';
import { Diagnoses } from './Diagnoses.tsx';
import { Drawer } from './Drawer.tsx';
import { DropTarget } from './DropTarget.tsx';
import { Notices } from './Notices.tsx';
import { onShortcut } from './shortcuts.ts';
import { Stage } from './Stage.tsx';
import { Timeline } from './Timeline.tsx';
import { BuilderDialog, ClassroomDialog, LessonView, TraceDialog } from './tools.ts';
import { TopBar } from './TopBar.tsx';
import './styles.css';

const FollowDock = lazy(() => import('../follow/FollowDock.tsx'));
const MachineDialog = lazy(() => import('../machine/MachineDialog.tsx'));
const Welcome = lazy(() => import('../welcome/Welcome.tsx'));

/** Each starts afresh when another file is opened. */
function Dialogs(): ReactElement {
  const files = usePage((page) => page.traceFiles);
  const builder = usePage((page) => page.builder);
  const machineFiles = usePage((page) => page.machineFiles);
  const classroom = usePage((page) => page.classroom);
  return (
    <>
      {classroom && <ClassroomDialog tab={classroom} />}
      {files && (
        <TraceDialog
          key={files.map(({ name, size, lastModified }) => [name, size, lastModified]).join()}
          files={files}
        />
      )}
      {machineFiles && <MachineDialog files={machineFiles} />}
      {builder && <BuilderDialog key={JSON.stringify(builder)} start={builder} />}
    </>
  );
}

function Lab(): ReactElement {
  const lesson = useLesson((state) => state.lesson);
  const embed = usePage((page) => page.embed);
  const isPresenting = usePage((page) => page.isPresenting);
  const isTemporary = useRun(({ info }) => info.isTemporary && !isVisit(info));
  const isAway = usePage((page) => isFullView(page.tab)) && !isTemporary;
  const isFollowing = useFollowing(({ form }) => form !== 'closed');
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);
  return (
    <div className="lab" data-presenting={isPresenting} data-embedded={embed !== null}>
      <TopBar />
      {!isAway && (
        <Guard>
          <Timeline />
        </Guard>
      )}
      <Guard>
        <AssignmentBar />
      </Guard>
      {!isAway && !isTemporary && <Diagnoses />}
      <main>
        {!isTemporary && <Drawer />}
        {!isTemporary && !isAway && <Stage />}
        {isTemporary && (
          <Guard>{lesson ? <LessonView lesson={lesson} /> : <ChosenPanels names={embed ?? []} />}</Guard>
        )}
      </main>
      {isFollowing && !isAway && !isTemporary && (
        <Guard>
          <FollowDock />
        </Guard>
      )}
      <Guard>
        <Dialogs />
        <AssignmentDialogs />
      </Guard>
    </div>
  );
}

export function App(): ReactElement {
  const isOpen = usePage((page) => page.frame !== null);
  const isEmbedded = usePage((page) => page.embed !== null);
  const isWelcoming = usePage((page) => isToy(page.info));
  return (
    <GlossaryProvider glossary={GLOSSARY}>
      {isOpen && !isWelcoming && <Lab />}
      {isWelcoming && (
        <Guard>
          <Welcome />
        </Guard>
      )}
      <Notices />
      {!isEmbedded && <DropTarget />}
    </GlossaryProvider>
  );
}
