// Text in which the first mention of each term explains itself, on hover, focus or a tap.

import { useId, useState, type ReactElement } from 'react';
import { createPortal } from 'react-dom';
import { GLOSSARY } from './glossary.ts';
import './glossed.css';

const TERMS = new Map(Object.entries(GLOSSARY).map(([term, meaning]) => [term.toLowerCase(), meaning]));
const PATTERN = new RegExp(
  `(?<![\\w/.])((?:${[...TERMS.keys()].sort((a, b) => b.length - a.length).join('|')})s?)(?![\\w/-])`,
  'i',
);
const TIP_WIDTH = 280;

function Term({ word, meaning }: { word: string; meaning: string }): ReactElement {
  const [box, setBox] = useState<DOMRect | null>(null);
  const id = useId();
  const show = ({ currentTarget }: { currentTarget: Element }): void =>
    setBox(currentTarget.getBoundingClientRect());
  const hide = (): void => setBox(null);
  return (
    <dfn
      className="term"
      tabIndex={0}
      aria-describedby={box ? id : undefined}
      onPointerEnter={show}
      onFocus={show}
      onPointerLeave={hide}
      onBlur={hide}
    >
      {word}
      {box &&
        createPortal(
          <p
            id={id}
            role="tooltip"
            className="tip"
            style={{
              width: TIP_WIDTH,
              top: box.bottom + 4,
              left: Math.min(box.left, innerWidth - TIP_WIDTH - 8),
            }}
          >
            {meaning}
          </p>,
          document.body,
        )}
    </dfn>
  );
}

export function Glossed({ text }: { text: string }): ReactElement {
  const parts = text.split(PATTERN);
  const meaningOf = (word: string): string | undefined =>
    TERMS.get(word.toLowerCase()) ?? TERMS.get(word.toLowerCase().slice(0, -1));
  return (
    <>
      {parts.map((part, i) => {
        const meaning = i % 2 === 1 && meaningOf(part);
        const isFirst =
          meaning && parts.findIndex((other, j) => j % 2 === 1 && meaningOf(other) === meaning) === i;
        return isFirst ? <Term key={i} word={part} meaning={meaning} /> : part;
      })}
    </>
  );
}
