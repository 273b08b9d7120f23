// Who the student is, and the questions with the numbers that follow from that. The page knows the answers only in practice.

import type { ReactElement } from 'react';
import {
  answerTo,
  MOST_ID_LENGTH,
  MOST_NAME_LENGTH,
  oneLine,
} from '../../../classroom/assignments/hand-in.ts';
import { faultOfAnswer, isRight, rightAnswer, textFor } from '../../../classroom/assignments/questions.ts';
import { practiceAnswers } from '../../../classroom/assignments/shipped.ts';
import { plural } from '../../../core/base/units.ts';
import { Prose } from '../Prose.tsx';
import { homework as kept, type Homework } from '../state.ts';
import { Verdict } from '../Verdict.tsx';

export function Identity({ homework: { key, student } }: { homework: Homework }): ReactElement {
  const field = (label: string, name: keyof typeof student, most: number): ReactElement => (
    <label className="grow">
      {label}
      <input
        type="text"
        dir="auto"
        spellCheck={false}
        maxLength={most}
        value={student[name]}
        onChange={({ target }) => kept.change(key, { student: { ...student, [name]: target.value } })}
      />
    </label>
  );
  return (
    <section aria-label="About you">
      <h3>About you</h3>
      <div className="fields">
        {field('Your name', 'name', MOST_NAME_LENGTH)}
        {field('Your student id', 'id', MOST_ID_LENGTH)}
      </div>
    </section>
  );
}

export function Questions({
  homework: { key, assignment, student, answers },
}: {
  homework: Homework;
}): ReactElement {
  const id = oneLine(student.id);
  const known = practiceAnswers(assignment);
  return (
    <section aria-label="Questions">
      <h3>Questions</h3>
      <p className="muted small-print">
        {id === ''
          ? 'Give your student id first. The numbers in the questions depend on it.'
          : known
            ? 'A tick appears beside an answer that is right.'
            : 'The numbers depend on your student id, so check that first. Your answers are marked only after you hand in.'}
      </p>
      {id !== '' &&
        assignment.questions.map((question, i) => {
          const text = answerTo(answers, question.id);
          const fault = faultOfAnswer(text);
          const answer = text.trim() === '' ? undefined : known?.[question.id];
          return (
            <div key={question.id} className="question">
              <Prose text={textFor(assignment.id, question, id)} />
              <label className="row">
                <span className="grow">
                  Answer {i + 1} <span className="muted">({plural(question.points, 'point')})</span>
                </span>
                {answer && (
                  <Verdict
                    isMet={isRight(text, rightAnswer(assignment.id, question, answer, id), answer)}
                    words={['right', 'wrong']}
                  />
                )}
                <input
                  type="text"
                  autoComplete="off"
                  maxLength={40}
                  aria-invalid={fault !== null}
                  value={text}
                  onChange={({ target }) =>
                    kept.change(key, { answers: { ...answers, [question.id]: target.value } })
                  }
                />
              </label>
              {fault !== null && (
                <p className="error small-print">{fault}. Write only the number, with no unit.</p>
              )}
            </div>
          );
        })}
    </section>
  );
}
