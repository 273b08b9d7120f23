// The tools that are not on the screen when the lab opens. They come in one file, after the first run is shown.

export { default as BuilderDialog } from '../builder/BuilderDialog.tsx';
export { default as ClassroomDialog } from '../classroom/ClassroomDialog.tsx';
export { default as LessonView } from '../classroom/LessonView.tsx';
export { default as CompareView } from '../compare/CompareView.tsx';
export { default as DebugPanel } from '../debug/DebugPanel.tsx';
export { default as ScenarioList } from '../scenarios/ScenarioList.tsx';
export { default as SweepView } from '../sweep/SweepView.tsx';
export { default as TraceDialog } from '../trace/TraceDialog.tsx';
