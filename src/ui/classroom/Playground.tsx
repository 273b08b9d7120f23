// A "try" step without a goal: buttons and a console, whose commands follow one another on the same run.

import { useState, type ReactElement } from 'react';
import type { Said } from '../../classroom/lesson-run.ts';
import type { PlayedStep } from '../../classroom/play-lesson.ts';
import { execute } from '../store/actions.ts';
import { Commands } from './Workings.tsx';

export function Playground({ buttons = [] }: Pick<PlayedStep, 'buttons'>): ReactElement {
  const [said, setSaid] = useState<Said[]>([]);
  const [typed, setTyped] = useState('');
  async function run(lines: string[]): Promise<void> {
    const answers: Said[] = [];
    for (const line of lines) answers.push({ line, answer: (await execute(line)).join('\n'), help: '' });
    setSaid(answers);
  }
  return (
    <div className="playground">
      <div className="commands">
        {buttons.map(({ label, do: lines }, i) => (
          <button key={i} title={lines.join('; ')} onClick={() => void run(lines)}>
            {label}
          </button>
        ))}
      </div>
      <form className="row" onSubmit={(event) => (event.preventDefault(), void run([typed]), setTyped(''))}>
        <input
          type="text"
          className="grow"
          aria-label="Console command"
          placeholder="or type a command, such as help"
          spellCheck={false}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </form>
      <Commands said={said} />
    </div>
  );
}
