// The questions. Each is shown as one student would get it, with that student's answer.

import type { ReactElement } from 'react';
import { freshId } from '../../../classroom/assignments/drafts.ts';
import { MOST, type Answer, type Question, type Range } from '../../../classroom/assignments/format.ts';
import { FORMULA_HELP } from '../../../classroom/assignments/formula.ts';
import { QUESTION_BANK, type ReadyQuestion } from '../../../classroom/assignments/question-bank.ts';
import { namesIn, numbersFor, rangeOf, rightAnswer } from '../../../classroom/assignments/questions.ts';
import { NumberInput, ProblemAt, RemoveButton, Section, type SectionProps } from './parts.tsx';

const SAMPLE_ID = '12345';
const FIRST_RANGE: Range = { from: 10, to: 99, step: 1 };
const OFFERED: ReadyQuestion[] = [
  { title: 'A question of your own', text: '', numbers: {}, formula: '', tolerancePercent: 1 },
  ...Object.values(QUESTION_BANK),
];

function QuestionCard({
  assignment,
  problems,
  change,
  index,
}: SectionProps & { index: number }): ReactElement {
  const { id, questions, teacher } = assignment;
  const [question, place] = [questions[index], `question ${index + 1}`];
  const answer = teacher.answers[question.id];
  const set = (changes: Partial<Question>): void =>
    change(() => ({ questions: questions.with(index, { ...question, ...changes }) }));
  const setAnswer = (changes: Partial<Answer>): void =>
    change(() => ({
      teacher: { ...teacher, answers: { ...teacher.answers, [question.id]: { ...answer, ...changes } } },
    }));
  const setText = (text: string): void =>
    set({
      text,
      numbers: Object.fromEntries(
        namesIn(text).map((name) => [name, rangeOf(question, name) ?? FIRST_RANGE]),
      ),
    });
  function remove(): void {
    const answers = Object.fromEntries(
      Object.entries(teacher.answers).filter(([each]) => each !== question.id),
    );
    change(() => ({ questions: questions.toSpliced(index, 1), teacher: { ...teacher, answers } }));
  }
  const end = (name: string, range: Range, part: keyof Range): ReactElement => (
    <NumberInput
      label={`${name}: ${part}`}
      value={range[part]}
      onChange={(value) => set({ numbers: { ...question.numbers, [name]: { ...range, [part]: value } } })}
    />
  );
  const isSound = !problems.some((problem) => problem.place === place);
  return (
    <div className="card" role="group" aria-label={`Question ${index + 1}`}>
      <div className="row">
        <strong>Question {index + 1}</strong> is worth
        <NumberInput
          label="Points"
          value={question.points}
          most={1000}
          onChange={(points) => set({ points })}
        />
        <span className="grow">points</span>
        <RemoveButton what={place} onClick={remove} />
      </div>
      <textarea
        aria-label="Text"
        rows={3}
        maxLength={MOST.question}
        placeholder="A band has {tracks} tracks of {size} MiB each. How many MiB does it hold?"
        value={question.text}
        onChange={({ target }) => setText(target.value)}
      />
      {Object.entries(question.numbers).map(([name, range]) => (
        <div key={name} className="row">
          <code className="lead">{`{${name}}`}</code> from {end(name, range, 'from')} to{' '}
          {end(name, range, 'to')} in steps of {end(name, range, 'step')}
        </div>
      ))}
      <div className="row">
        <span className="lead">The answer is</span>
        <input
          type="text"
          className="grow formula"
          aria-label="Formula"
          title={FORMULA_HELP}
          placeholder="tracks * size"
          spellCheck={false}
          maxLength={500}
          value={answer.formula}
          onChange={({ target }) => setAnswer({ formula: target.value })}
        />
        within
        <NumberInput
          label="Tolerance in percent"
          value={answer.tolerancePercent}
          most={100}
          onChange={(tolerancePercent) => setAnswer({ tolerancePercent })}
        />
        %
      </div>
      <ProblemAt place={place} problems={problems} />
      {isSound && (
        <p className="muted">
          The student with the id {SAMPLE_ID}{' '}
          {[...numbersFor(id, question, SAMPLE_ID)]
            .map(([name, value], i) => `${i === 0 ? 'gets ' : ''}${name} = ${value}, `)
            .join('')
            .replace(/, $/, ', and ')}
          should answer <strong>{Number(rightAnswer(id, question, answer, SAMPLE_ID).toPrecision(6))}</strong>
          .
        </p>
      )}
    </div>
  );
}

export function QuestionsSection(props: SectionProps): ReactElement {
  const { questions, teacher } = props.assignment;
  function add({ text, numbers, formula, tolerancePercent }: ReadyQuestion): void {
    // No id is used twice, so an old answer is never taken for a new question's.
    const id = `q${freshId().slice(0, 6)}`;
    props.change(() => ({
      questions: [...questions, { id, points: 2, text, numbers }],
      teacher: { ...teacher, answers: { ...teacher.answers, [id]: { formula, tolerancePercent } } },
    }));
  }
  return (
    <Section
      title="Questions"
      help="Write a name in braces, such as {tracks}, and each student gets a number of their own there."
    >
      {questions.map(({ id }, index) => (
        <QuestionCard key={id} {...props} index={index} />
      ))}
      <select
        className="adder"
        aria-label="Add a question"
        value=""
        disabled={questions.length >= MOST.questions}
        onChange={({ target }) => add(OFFERED[Number(target.value)])}
      >
        <option value="" hidden>
          Add a question…
        </option>
        {OFFERED.map(({ title }, i) => (
          <option key={title} value={i}>
            {title}
          </option>
        ))}
      </select>
    </Section>
  );
}
