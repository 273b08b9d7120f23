// Stand-ins for the tools of later-tools.ts. Their styles are in the first load, since the shell's own must come after them.

import { lazy } from 'react';
import '../builder/builder.css';
import '../classroom/classroom.css';
import '../classroom/lesson.css';
import '../compare/compare.css';
import '../compare/room-warning.css';
import '../debug/debug.css';
import '../sweep/sweep.css';
import '../trace/trace.css';

export const loadTools = (): Promise<typeof import('./later-tools.ts')> => import('./later-tools.ts');

export const BuilderDialog = lazy(async () => ({ default: (await loadTools()).BuilderDialog }));
export const ClassroomDialog = lazy(async () => ({ default: (await loadTools()).ClassroomDialog }));
export const CompareView = lazy(async () => ({ default: (await loadTools()).CompareView }));
export const DebugPanel = lazy(async () => ({ default: (await loadTools()).DebugPanel }));
export const ScenarioList = lazy(async () => ({ default: (await loadTools()).ScenarioList }));
export const LessonView = lazy(async () => ({ default: (await loadTools()).LessonView }));
export const SweepView = lazy(async () => ({ default: (await loadTools()).SweepView }));
export const TraceDialog = lazy(async () => ({ default: (await loadTools()).TraceDialog }));
