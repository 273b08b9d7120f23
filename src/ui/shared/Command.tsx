// Buttons that run console commands, so that the page and the console can never do different things.

import { useState, type ReactElement } from 'react';
import { execute } from '../store/actions.ts';

export interface Command {
  label: string;
  command: string;
  help?: string;
}

/** What the last command said is shown under the buttons. */
export function Commands({ commands, volume }: { commands: Command[]; volume?: number }): ReactElement {
  const [answer, setAnswer] = useState('');
  return (
    <>
      <div className="commands">
        {commands.map(({ label, command, help }) => (
          <button
            key={label}
            className="small"
            title={help ? `${command}: ${help}` : command}
            onClick={() => void execute(command, volume).then((lines) => setAnswer(lines.at(-1) ?? ''))}
          >
            {label}
          </button>
        ))}
      </div>
      {answer !== '' && answer !== 'ok' && (
        <p className={`answer ${answer.startsWith('error:') ? 'error' : 'muted'}`} aria-live="polite">
          {answer}
        </p>
      )}
    </>
  );
}

/** The same, with a value that the user types. */
export function CommandField({
  label,
  initial,
  commandsOf,
}: {
  label: string;
  initial: string;
  commandsOf: (text: string) => Command[];
}): ReactElement {
  const [text, setText] = useState(initial);
  return (
    <>
      <label className="row">
        <span className="grow">{label}</span>
        <input type="text" value={text} onChange={({ target }) => setText(target.value)} />
      </label>
      <Commands commands={commandsOf(text)} />
    </>
  );
}
