import { useState, type FormEvent, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { breakpointKindsOf, ruleOf, type BreakpointKind } from '../../core/debug/breakpoints.ts';
import { Icon } from '../shared/Icon.tsx';
import { heedPauses, setBreakpoints, useDebug } from '../store/debugging.ts';
import { useRun } from '../store/store.ts';

export function Breakpoints(): ReactElement {
  const { breakpoints, heedsPauses } = useDebug();
  const scenario = useRun(({ info }) => info.scenario);
  const [kind, setKind] = useState<BreakpointKind>('victim');
  const [text, setText] = useState<string | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const { value } = ruleOf(kind);
  function add(event: FormEvent): void {
    event.preventDefault();
    try {
      const added = { kind, value: value?.parse(text ?? value.example) ?? 0 };
      setBreakpoints([
        ...breakpoints.filter((each) => each.kind !== kind || each.value !== added.value),
        added,
      ]);
      setProblem(null);
    } catch (error) {
      setProblem(`${messageOf(error)}.`);
    }
  }
  return (
    <section aria-label="Breakpoints">
      <h3>Stop at</h3>
      <ul>
        {breakpoints.map((each) => {
          const name = ruleOf(each.kind).describe(each.value);
          return (
            <li key={name} className="row breakpoint">
              <span className="grow">{name}</span>
              <button
                className="icon small"
                aria-label={`Remove ${name}`}
                onClick={() => setBreakpoints(breakpoints.filter((other) => other !== each))}
              >
                <Icon name="close" />
              </button>
            </li>
          );
        })}
      </ul>
      <form className="row" onSubmit={add}>
        <select
          className="grow"
          aria-label="Kind of breakpoint"
          value={kind}
          onChange={({ target }) => (setKind(target.value), setText(null))}
        >
          {breakpointKindsOf(scenario).map((each) => (
            <option key={each} value={each}>
              {ruleOf(each).title}
            </option>
          ))}
        </select>
        {value && (
          <input
            type="text"
            aria-label="Its value"
            value={text ?? value.example}
            onChange={({ target }) => setText(target.value)}
          />
        )}
        <button>Add</button>
      </form>
      {scenario.policy.source !== '' && (
        <label className="row">
          <input
            type="checkbox"
            checked={heedsPauses}
            onChange={({ target }) => heedPauses(target.checked)}
          />
          and wherever your policy calls pause()
        </label>
      )}
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
    </section>
  );
}
