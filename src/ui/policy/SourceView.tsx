// A policy's text to read, in the editor's colours.

import { javascriptLanguage } from '@codemirror/lang-javascript';
import { classHighlighter, highlightCode } from '@lezer/highlight';
import type { ReactElement, ReactNode } from 'react';

export function SourceView({ source, label }: { source: string; label: string }): ReactElement {
  const parts: ReactNode[] = [];
  const add = (text: string, classes: string): void =>
    void parts.push(
      <span key={parts.length} className={classes}>
        {text}
      </span>,
    );
  highlightCode(source, javascriptLanguage.parser.parse(source), classHighlighter, add, () =>
    parts.push('\n'),
  );
  return (
    <pre className="policy-source" role="region" aria-label={label} tabIndex={0}>
      {parts}
    </pre>
  );
}
