// One round of a policy: its victims and their nearest rivals, and why the others could not be taken.

import { useState, type ReactElement } from 'react';
import { formatCount, plural } from '../../core/base/units.ts';
import type { ChoiceView } from '../../worker/questions/question.ts';
import type { PageSystem } from '../system/system.ts';
import './debug.css';

const MOST_IDS = 60;
const FACT_HELP: Partial<Record<string, string>> = {
  prio: 'Its priority: 32,768 when just written or hit, and sinking from there',
  live: 'Live sectors of a bucket, or live blocks of a band',
  hits: 'Reads that it has served',
  age: 'Blocks written since it was filled',
};

function show(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  return Math.abs(value) >= 1000 ? formatCount(Math.round(value)) : String(Number(value.toPrecision(3)));
}

interface Props {
  choice: ChoiceView;
  /** The one whose policy chose. */
  system: PageSystem | undefined;
  rivals?: number;
}

export function ChoiceTable({ choice, system, rivals = 5 }: Props): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const { kind, policy, victims, candidates, candidateCount, excluded } = choice;
  const parts = [...new Set(candidates.flatMap((each) => Object.keys(each.parts)))];
  const facts = Object.keys(candidates.at(0)?.facts ?? {}).filter((name) => !parts.includes(name));
  const shown = showsAll ? candidates : candidates.slice(0, victims.length + rivals);
  return (
    <section className="choice" aria-label="The choice">
      <h3>
        {policy} took {victims.length} of {plural(candidateCount, 'candidate')}
      </h3>
      <div className="wide" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              <th>{kind}</th>
              <th>score</th>
              {parts.map((name) => (
                <th key={name} title="A part of the score">
                  {name}
                </th>
              ))}
              {facts.map((name) => (
                <th key={name} className="muted" title={FACT_HELP[name]}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((each) => (
              <tr key={each.id} data-taken={victims.includes(each.id)}>
                <th scope="row">
                  {each.id}
                  {victims.includes(each.id) && ' ✓'}
                </th>
                <td>{show(each.score)}</td>
                {parts.map((name) => (
                  <td key={name}>{show(each.parts[name])}</td>
                ))}
                {facts.map((name) => (
                  <td key={name} className="muted">
                    {show(each.facts[name])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {system?.choiceNotes?.(shown.map((each) => each.facts)).map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
      {shown.length < candidates.length && (
        <button className="link" onClick={() => setShowsAll(true)}>
          More rivals
        </button>
      )}
      {excluded.map(({ obstacle, ids }) => (
        <details key={obstacle}>
          <summary>
            {plural(ids.length, kind)} could not be taken: {obstacle}
          </summary>
          <p className="muted">
            {ids.slice(0, MOST_IDS).join(', ')}
            {ids.length > MOST_IDS && ', …'}
          </p>
        </details>
      ))}
    </section>
  );
}
