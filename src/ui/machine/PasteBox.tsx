import { useState, type ClipboardEvent, type ReactElement } from 'react';
import { plural } from '../../core/base/units.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { EXAMPLES } from './examples.ts';
import { addText, MOST_IN_BOX, openReportFiles, replaceText, usePasted } from './pasted.ts';

function keepLongTextOut(event: ClipboardEvent): void {
  const text = event.clipboardData.getData('text');
  if (text.length <= MOST_IN_BOX) return;
  event.preventDefault();
  addText(text);
}

function LongText({ text }: { text: string }): ReactElement {
  const [lines] = useState(() => text.split('\n').length);
  const remove = (): void =>
    usePasted.setState(({ long }) => ({ long: long.filter((each) => each !== text) }));
  return (
    <p className="row long-text">
      <span className="grow">A text of {plural(lines, 'line')} is read, but is too long to show.</span>
      <button className="small" onClick={remove}>
        Remove it
      </button>
    </p>
  );
}

export function PasteBox(): ReactElement {
  const { long, box } = usePasted();
  return (
    <div className="paste">
      {long.map((text, i) => (
        <LongText key={`${i} ${text.length}`} text={text} />
      ))}
      <textarea
        aria-label="The output of your tools"
        placeholder="Paste here. Several reports can follow one another, and prompts or words around them do no harm."
        spellCheck={false}
        autoFocus
        wrap={box === '' ? 'soft' : 'off'}
        value={box}
        onPaste={keepLongTextOut}
        onChange={({ target }) => usePasted.setState({ box: target.value })}
      />
      <div className="row">
        <FileButton label="Open files" size="small" onFiles={(files) => void openReportFiles(files)} />
        <button className="small" disabled={box === '' && long.length === 0} onClick={() => replaceText('')}>
          Clear
        </button>
        <span className="grow" />
        <span className="muted">Examples:</span>
        {Object.entries(EXAMPLES).map(([name, text]) => (
          <button key={name} className="small" onClick={() => replaceText(text)}>
            {name}
          </button>
        ))}
      </div>
    </div>
  );
}
