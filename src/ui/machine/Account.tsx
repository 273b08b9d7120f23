// Where each part of the scenario came from, and which of the cases from the field the figures show.

import type { ReactElement } from 'react';
import type { Line } from '../../core/base/text.ts';
import { plural } from '../../core/base/units.ts';
import type { Taken } from '../../core/machine/draft.ts';
import type { Machine } from '../../core/machine/machine.ts';
import { excerptOf } from '../../core/machine/machine-text.ts';
import { openLesson } from '../classroom/lessons.ts';
import { closeDialog, showLine } from './pasted.ts';

function Source({ line }: { line: Line }): ReactElement {
  return (
    <span className="source">
      <button className="link" title="Show it in the text" onClick={() => showLine(line.number)}>
        line {line.number}
      </button>{' '}
      <code>{excerptOf(line)}</code>
    </span>
  );
}

export function FieldCases({ machine: { cases, subject } }: { machine: Machine }): ReactElement | null {
  if (cases.length === 0)
    return subject.set ? (
      <p className="muted">These figures show none of the problems that the cases from the field explain.</p>
    ) : null;
  return (
    <ul className="field-cases" aria-label="Cases from the field that the figures show">
      {cases.map(({ case: name, title, text, lines }, i) => (
        <li key={i}>
          <div className="row">
            <h4 className="grow">A known case: {title}</h4>
            <button onClick={() => (closeDialog(), void openLesson(name))}>See why, and what helps</button>
          </div>
          <p>{text}</p>
          {lines.map((line) => (
            <Source key={line.number} line={line} />
          ))}
        </li>
      ))}
    </ul>
  );
}

function TakenTable({ rows }: { rows: Taken[] }): ReactElement {
  return (
    <table>
      <thead>
        <tr>
          <th>Setting</th>
          <th>Value</th>
          <th>From</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ path, value, line, how }) => (
          <tr key={path}>
            <th scope="row">{path}</th>
            <td>{value}</td>
            <td>
              <Source line={line} />
              {how && <span className="muted">({how})</span>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Account({ machine: { taken, assumed, leftOut } }: { machine: Machine }): ReactElement {
  const [usual, own] = [taken.filter(({ isUsual }) => isUsual), taken.filter(({ isUsual }) => !isUsual)];
  return (
    <>
      <section aria-label="Taken">
        <h4>Taken from your text</h4>
        {own.length > 0 && <TakenTable rows={own} />}
        {taken.length === 0 && <p>No line gives a setting.</p>}
        {usual.length > 0 && (
          <details>
            <summary>{plural(usual.length, 'setting')} that nobody has changed from Linux’s default</summary>
            <TakenTable rows={usual} />
          </details>
        )}
      </section>
      <section aria-label="Assumed">
        <h4>Assumed</h4>
        <table>
          <thead>
            <tr>
              <th>What</th>
              <th>Value</th>
              <th>Why</th>
            </tr>
          </thead>
          <tbody>
            {assumed.map(({ path, value, why }, i) => (
              <tr key={i}>
                <th scope="row">{path}</th>
                <td>{value}</td>
                <td className="muted">{why}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {leftOut.length > 0 && (
        <section aria-label="Not simulated">
          <h4>Not simulated</h4>
          <ul className="left-out">
            {leftOut.map(({ text, line }, i) => (
              <li key={i}>
                {text} {line && <Source line={line} />}
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}
