// The presets, in groups, each with what it shows and what to look for.

import { useId, type ReactElement } from 'react';
import { allPresets, presetNamed } from '../../core/scenario/presets.ts';
import { Glossed } from '../classroom/Glossed.tsx';
import type { ScenarioGroup } from '../system/system.ts';
import { SCENARIO_GROUPS } from './groups.ts';
import './scenarios.css';

interface Props {
  onChoose: (preset: string) => void;
}

function Card({
  name,
  shows,
  lookFor,
  onChoose,
}: Props & { name: string } & Partial<ScenarioGroup['scenarios'][string]>): ReactElement {
  const id = useId();
  return (
    <li>
      <button
        data-preset={name}
        aria-labelledby={`${id}-title`}
        aria-describedby={`${id}-text`}
        onClick={() => onChoose(name)}
      >
        <strong id={`${id}-title`}>{presetNamed(name).title}</strong>
        <span id={`${id}-text`}>
          <span>{shows}</span>{' '}
          {lookFor && (
            <span>
              <em>What to look for:</em> {lookFor}
            </span>
          )}
        </span>
        <code className="muted">{name}</code>
      </button>
    </li>
  );
}

export default function ScenarioList({
  onChoose,
  onMachine,
}: Props & { onMachine: () => void }): ReactElement {
  // A new system's presets can be started before anything is written about them.
  const others = allPresets().filter(
    ({ name }) => !SCENARIO_GROUPS.some(({ scenarios }) => name in scenarios),
  );
  return (
    <div className="scenarios">
      <button className="own-machine" onClick={onMachine}>
        <strong>Start from my machine</strong>
        <span>
          Is your own bcache or SMR disk puzzling you? Paste what bcache-status, sysfs, blkzone or zbd says,
          and get a scenario that matches it.
        </span>
      </button>
      {SCENARIO_GROUPS.map(({ title, introduction, scenarios }) => (
        <section key={title}>
          <h3>{title}</h3>
          <p>
            <Glossed text={introduction} />
          </p>
          <ul>
            {Object.entries(scenarios).map(([name, words]) => (
              <Card key={name} name={name} {...words} onChoose={onChoose} />
            ))}
          </ul>
        </section>
      ))}
      {others.length > 0 && (
        <section>
          <h3>Other scenarios</h3>
          <ul>
            {others.map(({ name }) => (
              <Card key={name} name={name} onChoose={onChoose} />
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}
