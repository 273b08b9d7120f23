// Text in which the first mention of each term explains itself, on hover, focus or a tap.

import {
  createContext,
  Fragment,
  useContext,
  useId,
  useMemo,
  type ReactNode,
  useState,
  type ReactElement,
} from 'react';
import { createPortal } from 'react-dom';
import { markedTerms, splitAtMarks } from '../../classroom/marks.ts';
import { assert } from '../../core/base/errors.ts';
import './glossed.css';
import { Terms, type Glossary, type Term } from './terms.ts';

const TermsContext = createContext<Terms | null>(null);

/** The glossary is handed down, because the systems that add to it also use this file. */
export function GlossaryProvider({
  glossary,
  children,
}: {
  glossary: Glossary;
  children: ReactNode;
}): ReactElement {
  const terms = useMemo(() => new Terms(glossary), [glossary]);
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

export function useTerms(): Terms {
  const terms = useContext(TermsContext);
  assert(terms, 'the page provides a glossary');
  return terms;
}

/** It leaves the terms in `seen` plain, and adds those that it meets. */
function gloss(text: string, terms: Terms, seen: Set<Term | undefined>): ReactNode[] {
  return terms.split(text).map((part, i) => {
    const term = i % 2 === 1 ? terms.find(part) : undefined;
    if (!term || seen.has(term)) return part;
    seen.add(term);
    return <Explained key={i} word={part} meaning={term.meaning} />;
  });
}

export function Glossed({ text }: { text: string }): ReactElement {
  return <>{gloss(text, useTerms(), new Set())}</>;
}

/** A lesson's paragraphs. The terms that they mark, and so explain themselves, are bold. */
export function Prose({ text }: { text: string }): ReactElement {
  const terms = useTerms();
  const seen = new Set(markedTerms(text).map((word) => terms.find(word)));
  const paragraph = (line: string): ReactNode[] =>
    splitAtMarks(line).map((part, i) =>
      i % 2 === 1 ? <strong key={i}>{part}</strong> : <Fragment key={i}>{gloss(part, terms, seen)}</Fragment>,
    );
  return (
    <>
      {text.split(/\n+/).map((line, i) => (
        <p key={i}>{paragraph(line)}</p>
      ))}
    </>
  );
}
