import { javascript } from '@codemirror/lang-javascript';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter } from '@codemirror/lint';
import { tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup, EditorView } from 'codemirror';
import { useEffect, useEffectEvent, useRef, type ReactElement } from 'react';
import type { Fault } from '../../worker/playback/player.ts';
import type { PolicyWarning } from '../../core/base/policy-interface.ts';
import { css } from '../shared/palette.ts';
import { policyHelp } from './help/extension.ts';
import { setFault, underlining } from './help/underlining.ts';

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: css('series-1') },
  { tag: tags.function(tags.definition(tags.variableName)), fontWeight: 'bold' },
  { tag: tags.comment, color: css('muted'), fontStyle: 'italic' },
  { tag: [tags.number, tags.string, tags.bool], color: css('link') },
]);

interface Props {
  text: string;
  fault: Fault | null;
  onChange: (text: string) => void;
  /** Is told of the misspelt members, shortly after each change. */
  onWarnings: (warnings: PolicyWarning[]) => void;
}

export function Editor({ text, fault, onChange, onWarnings }: Props): ReactElement {
  const parentRef = useRef<HTMLDivElement>(null);
  const viewRef = useRef<EditorView>(null);
  const changed = useEffectEvent((typed: string) => typed !== text && onChange(typed));
  const warned = useEffectEvent(onWarnings);
  useEffect(() => {
    const view = new EditorView({
      parent: parentRef.current ?? undefined,
      extensions: [
        basicSetup,
        javascript(),
        syntaxHighlighting(COLOURS),
        lintGutter(),
        policyHelp,
        underlining((warnings) => warned(warnings)),
        tooltips({ position: 'fixed' }),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Policy source', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
      ],
    });
    viewRef.current = view;
    return () => view.destroy();
  }, []);
  useEffect(() => {
    const view = viewRef.current;
    if (view && view.state.doc.toString() !== text)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
  }, [text]);
  const { line, message = '' } = fault ?? {};
  useEffect(() => {
    const view = viewRef.current;
    if (!view) return;
    const place = line ? view.state.doc.line(Math.min(line, view.state.doc.lines)) : null;
    view.dispatch({ effects: setFault.of(place && { from: place.from, to: place.to, message }) });
    if (place) view.dispatch({ effects: EditorView.scrollIntoView(place.from, { y: 'center' }) });
  }, [line, message]);
  return <div className="editor" ref={parentRef} />;
}
