// All of assignments that the first load does without, in one file.

import './assignments.css';
import './marking/marking.css';
import './student/student.css';
import './teacher/editor.css';

export { AssignmentsTab } from './AssignmentsTab.tsx';
export { MarkingDialog } from './marking/MarkingDialog.tsx';
export { VisitBar } from './marking/VisitBar.tsx';
export { openGiven, openLink } from './opening.ts';
export { HomeworkBar } from './student/HomeworkBar.tsx';
export { HomeworkPanel } from './student/HomeworkPanel.tsx';
export { EditorDialog } from './teacher/EditorDialog.tsx';
