// Saving the hand-in. Whatever a student may have forgotten is said first, but only a name and an id are needed.

import { useState, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { NO_WORK, type Work } from '../../../classroom/assignments/format.ts';
import { isMet } from '../../../classroom/assignments/goals.ts';
import { answerTo, encodeHandIn, handInOf, oneLine } from '../../../classroom/assignments/hand-in.ts';
import { faultOfAnswer } from '../../../classroom/assignments/questions.ts';
import { isPractice } from '../../../classroom/assignments/shipped.ts';
import { draftOf } from '../../policy/draft.ts';
import { download, fileNameOf } from '../../shared/download.ts';
import { FileButton } from '../../shared/FileButton.tsx';
import { usePage, useRun } from '../../store/store.ts';
import { Confirmed } from '../Confirmed.tsx';
import type { Check } from '../replaying.ts';
import { ASSIGNMENT_TAB, homework as kept, type Homework } from '../state.ts';
import { continueFrom, replaceWork } from './homework.ts';

const EXTENSION = 'hand-in.json';

const HEADING_ID = 'hand-in';

/** The form lies at the foot of a long panel, where a student may not think to look. */
export function showHandIn(): void {
  flushSync(() => usePage.setState({ tab: ASSIGNMENT_TAB }));
  const heading = document.getElementById(HEADING_ID);
  heading?.focus({ preventScroll: true });
  heading?.parentElement?.scrollIntoView({ block: 'nearest' });
}

function remindersOf(
  { assignment, answers, typed, project }: Homework,
  { replayed }: Check,
  policyInUse: string,
): string[] {
  const draft = assignment.hooks.length > 0 ? draftOf(project) : null;
  return [
    ...(Object.keys(typed).length > 0 ? ['You have typed a setting, but not applied it.'] : []),
    ...(draft !== null && draft !== policyInUse
      ? ['The text in the Policy tab is not the policy that your run uses. Only the one in use is handed in.']
      : []),
    ...assignment.goals.flatMap((goal, i) =>
      replayed && !isMet(goal, replayed) ? `Goal ${i + 1} is not met yet.` : [],
    ),
    ...assignment.questions.flatMap(({ id }, i) => {
      const text = answerTo(answers, id);
      return text.trim() === ''
        ? `Question ${i + 1} is not answered yet.`
        : faultOfAnswer(text)
          ? `Answer ${i + 1} is not a number.`
          : [];
    }),
  ];
}

export function HandInForm({
  homework,
  work,
  check,
}: {
  homework: Homework;
  work: Work;
  check: Check;
}): ReactElement {
  const { assignment, student, answers } = homework;
  const policyInUse = useRun(({ info }) => info.scenario.policy.source);
  const isSafe = kept.use((state) => state.isSafe);
  const [saved, setSaved] = useState<string | null>(null);
  const contents = JSON.stringify([student, answers, work]);
  const isNamed = oneLine(student.name) !== '' && oneLine(student.id) !== '';
  const name = [...`${oneLine(student.id)} ${oneLine(student.name)}`].slice(0, 50).join('');
  const reminders = [
    ...(isPractice(assignment)
      ? [
          'This copy is for practice, and no teacher can mark it. If yours has set this assignment, open their link or file.',
        ]
      : []),
    ...(isNamed ? [] : ['Give your name and your student id.']),
    ...remindersOf(homework, check, policyInUse),
  ];
  function save(): void {
    download(encodeHandIn(handInOf(assignment, student, work, answers)), name, EXTENSION);
    setSaved(contents);
  }
  return (
    <section aria-label="Hand in">
      <h3 id={HEADING_ID} tabIndex={-1}>
        Hand in
      </h3>
      {reminders.length > 0 && (
        <ul className="callout">
          {reminders.map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      <button className="primary" disabled={!isNamed} onClick={save}>
        Save the hand-in
      </button>
      <p className="muted small-print wrapping" aria-live="polite">
        {saved === null
          ? 'This saves one small file with your name, your changes and your answers.'
          : saved === contents
            ? `It is saved as ${fileNameOf(name, EXTENSION)}. Nothing has been sent: give that file to your teacher.`
            : 'You have changed something since you saved. Save again, and give your teacher the newer file.'}
      </p>
      {!isSafe && (
        <p className="callout error">
          This browser cannot keep your answers. Save a hand-in before you leave, and go on from it later.
        </p>
      )}
      <div className="row rarely">
        <FileButton
          label="Go on from a hand-in"
          size="small"
          help="Takes the name, the changes and the answers of a hand-in that you saved, in place of these"
          onFiles={([file]) => void continueFrom(homework, file)}
        />
        <Confirmed
          label="Start over"
          warning="Your settings and your policy go."
          onConfirm={() => void replaceWork(homework, NO_WORK)}
        />
      </div>
    </section>
  );
}
