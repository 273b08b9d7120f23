// Where a link or a file leads: the students' to their work, the teacher's to the editor, and hand-ins to the marking.

import {
  checkAssignmentSize,
  decodeAssignment,
  isTeachers,
} from '../../classroom/assignments/assignment-file.ts';
import type { Assignment } from '../../classroom/assignments/format.ts';
import type { Gathered } from '../../classroom/assignments/gather.ts';
import { assignmentInAddress } from '../../classroom/assignments/shipped.ts';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { addHandIns, markWith } from './marking/marking.ts';
import { useAssignments } from './state.ts';
import { openHomework } from './student/homework.ts';
import { edit, keepFile } from './teacher/drafts.ts';

export async function openLink(text: string): Promise<void> {
  await openHomework(assignmentInAddress(text));
}

async function assignmentIn(file: Blob): Promise<Assignment> {
  try {
    checkAssignmentSize(file.size);
    return decodeAssignment(new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    throw new InputError(`${file instanceof File ? file.name : 'The assignment'}: ${messageOf(error)}`);
  }
}

export async function openGiven(given: Blob | Gathered): Promise<void> {
  if (!(given instanceof Blob)) return addHandIns(given);
  const assignment = await assignmentIn(given);
  const isMarking = useAssignments.getState().dialog === 'marking';
  if (isTeachers(assignment)) (isMarking ? markWith : edit)(keepFile(assignment));
  else if (isMarking)
    throw new InputError(
      'This is the students’ file, which has no marking seeds and no answers. Marking needs the teacher’s file.',
    );
  else await openHomework(assignment);
}
