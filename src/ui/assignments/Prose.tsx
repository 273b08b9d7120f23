import type { ReactElement } from 'react';

/** A teacher's text. An empty line starts a paragraph and `backticks` mark a name; nothing else in it has any effect. */
export function Prose({ text }: { text: string }): ReactElement {
  return (
    <>
      {text.split(/\n\s*\n/).map((paragraph, i) => (
        <p key={i} className="prose" dir="auto">
          {paragraph
            .split(/`([^`\n]+)`/)
            .map((part, j) => (j % 2 === 1 ? <code key={j}>{part}</code> : part))}
        </p>
      ))}
    </>
  );
}
