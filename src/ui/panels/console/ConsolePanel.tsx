import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { execute } from '../../store/actions.ts';
import { usePage } from '../../store/store.ts';
import './console.css';

export function ConsolePanel(): ReactElement {
  const transcript = usePage((page) => page.transcript);
  const [line, setLine] = useState('');
  const [back, setBack] = useState(0);
  const outputRef = useRef<HTMLPreElement>(null);
  useEffect(() => void outputRef.current?.scrollTo(0, outputRef.current.scrollHeight), [transcript]);

  const recall = (event: KeyboardEvent): void => {
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const typed = transcript.filter((each) => each.startsWith('> '));
    const to = Math.max(0, Math.min(typed.length, back + step));
    setBack(to);
    setLine(to === 0 ? '' : typed[typed.length - to].slice(2));
  };
  return (
    <form
      className="console"
      onSubmit={(event) => {
        event.preventDefault();
        void execute(line);
        setLine('');
        setBack(0);
      }}
    >
      <pre ref={outputRef} className="scroll" role="log" aria-label="Console output" tabIndex={0}>
        {transcript.length === 0 && <span className="muted">Type help for the commands.</span>}
        {transcript.map((text, i) => (
          <div
            key={i}
            className={text.startsWith('error:') ? 'error' : text.startsWith('> ') ? 'typed' : undefined}
          >
            {text}
          </div>
        ))}
      </pre>
      <input
        type="text"
        aria-label="Console command"
        placeholder="write 0 8"
        autoFocus
        spellCheck={false}
        autoComplete="off"
        value={line}
        onChange={({ target }) => setLine(target.value)}
        onKeyDown={recall}
      />
    </form>
  );
}
