// Text in which the first mention of each term explains itself, on hover, focus or a tap.

import {
  createContext,
  useContext,
  useId,
  useMemo,
  type ReactNode,
  useState,
  type ReactElement,
} from 'react';
import { createPortal } from 'react-dom';
import { assert } from '../../core/base/errors.ts';
import './glossed.css';

/** Terms are in the singular, and in lower case unless they are always written otherwise. */
export type Glossary = Record<string, string>;

interface Terms {
  meanings: Map<string, string>;
  /** Finds any of them, in the singular or the plural. */
  pattern: RegExp;
}

function termsOf(glossary: Glossary): Terms {
  const meanings = new Map(Object.entries(glossary).map(([term, meaning]) => [term.toLowerCase(), meaning]));
  const words = [...meanings.keys()].sort((a, b) => b.length - a.length).join('|');
  return { meanings, pattern: new RegExp(`(?<![\\w/.])((?:${words})s?)(?![\\w/-])`, 'i') };
}

const TermsContext = createContext<Terms | null>(null);

/** The glossary is handed down, because the systems that add to it also use this file. */
export function GlossaryProvider({
  glossary,
  children,
}: {
  glossary: Glossary;
  children: ReactNode;
}): ReactElement {
  const terms = useMemo(() => termsOf(glossary), [glossary]);
  return <TermsContext value={terms}>{children}</TermsContext>;
}

/** False in a form, where Tab should go from field to field. */
export const TermsAreTabStops = createContext(true);

const TIP_WIDTH = 280;
/** With less than this under a term, its tip stands over it. */
const TIP_ROOM = 140;

export function Explained({ word, meaning }: { word: string; meaning: string }): ReactElement {
  const [box, setBox] = useState<DOMRect | null>(null);
  const id = useId();
  const isTabStop = useContext(TermsAreTabStops);
  const show = ({ currentTarget }: { currentTarget: Element }): void =>
    setBox(currentTarget.getBoundingClientRect());
  const hide = (): void => setBox(null);
  return (
    <dfn
      className="term"
      tabIndex={isTabStop ? 0 : -1}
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
              ...(box.bottom < innerHeight - TIP_ROOM
                ? { top: box.bottom + 4 }
                : { bottom: innerHeight - box.top + 4 }),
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
  const terms = useContext(TermsContext);
  assert(terms, 'the page provides a glossary');
  const { meanings, pattern } = terms;
  const parts = text.split(pattern);
  const meaningOf = (word: string): string | undefined =>
    meanings.get(word.toLowerCase()) ?? meanings.get(word.toLowerCase().slice(0, -1));
  return (
    <>
      {parts.map((part, i) => {
        const meaning = i % 2 === 1 && meaningOf(part);
        const isFirst =
          meaning && parts.findIndex((other, j) => j % 2 === 1 && meaningOf(other) === meaning) === i;
        return isFirst ? <Explained key={i} word={part} meaning={meaning} /> : part;
      })}
    </>
  );
}
