// One decision of a policy: what it took and the nearest rivals, why the others could not be taken, and what it knew.

import { useState, type CSSProperties, type ReactElement } from 'react';
import { plural } from '../../core/base/units.ts';
import { OWN_POLICY } from '../../core/policy/reasons.ts';
import type { ChoiceView } from '../../worker/questions/question.ts';
import { showNumber } from '../shared/shading.ts';
import type { PageSystem } from '../system/system.ts';
import { ruleOfPolicy } from './built-in-rules.ts';
import './debug.css';
import { Facts } from './Facts.tsx';
import { useFactHelp } from './use-fact-help.ts';

const MOST_IDS = 60;

interface Props {
  choice: ChoiceView;
  /** The one whose policy chose. */
  system: PageSystem | undefined;
  /** For a card of Compare, which has little room. */
  isBrief?: boolean;
  /** What to call a user's policy, where there are several. */
  ownName?: string;
}

function Candidates({ choice, system, isBrief }: Props): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const { kind, victims, victimCount, candidates, excluded } = choice;
  const helpOf = useFactHelp(choice.hook);
  const parts = [...new Set(candidates.flatMap((each) => Object.keys(each.parts)))];
  const facts = Object.keys(candidates.at(0)?.facts ?? {}).filter((name) => !parts.includes(name));
  const [taken, others] = [true, false].map((side) =>
    candidates.filter(({ id }) => victims.includes(id) === side),
  );
  const rows = isBrief ? 3 : 5;
  const shown = showsAll ? candidates : [...taken.slice(0, rows), ...others.slice(0, rows)];
  const most = Math.max(...shown.map(({ score }) => Math.abs(score)).filter(Number.isFinite));
  const unlisted = victimCount - shown.filter((each) => taken.includes(each)).length;
  return (
    <>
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
                <th key={name} className="muted" title={helpOf(name)}>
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
                <td
                  className="score"
                  style={{ '--share': Math.abs(each.score) / most || 0 } as CSSProperties}
                >
                  {showNumber(each.score)}
                </td>
                {parts.map((name) => (
                  <td key={name}>{showNumber(each.parts[name])}</td>
                ))}
                {facts.map((name) => (
                  <td key={name} className="muted">
                    {showNumber(each.facts[name])}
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
      {unlisted > 0 && <p className="muted">It also took {plural(unlisted, `other ${kind}`)}.</p>}
      {shown.length < candidates.length && (
        <button className="link" onClick={() => setShowsAll(true)}>
          {unlisted > 0 && others.length <= rows ? 'More of them' : 'More rivals'}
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
    </>
  );
}

export function ChoiceTable(props: Props): ReactElement {
  const { hook, policy, answer, victimCount, candidateCount, facts, parts } = props.choice;
  const helpOf = useFactHelp(hook);
  const rule = props.isBrief && !answer ? undefined : ruleOfPolicy(hook, policy);
  return (
    <section className="choice" aria-label="The choice">
      <h3>
        {policy === OWN_POLICY ? (
          (props.ownName ?? policy)
        ) : /^[a-z]/.test(policy) ? (
          <>
            The rule <i>{policy}</i>
          </>
        ) : (
          policy
        )}{' '}
        {answer ? `chose ${answer}` : `took ${victimCount} of ${plural(candidateCount, 'candidate')}`}
      </h3>
      {rule && <p className="muted">{rule}</p>}
      {!answer && <Candidates {...props} />}
      <Facts title="Its reasons" facts={parts} />
      <Facts title="What it knew" facts={facts} helpOf={helpOf} />
    </section>
  );
}
