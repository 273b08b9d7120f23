// Two ways into one file, with the copy that each of them sees. The buttons are console commands.

import { useState, type ReactElement } from 'react';
import type { CopiesView, FilesView } from '../../worker/shingledfs/files.ts';
import { execute } from '../store/actions.ts';
import { useRun } from '../store/store.ts';
import './coherence.css';

const PATH = '/demo.txt';

/** Descriptor 3 reads, 4 writes, and 3 reads again. */
const DEMOS = [
  { label: 'Read FUSE, write lower, read FUSE', reader: 'fuse', writer: 'lower' },
  { label: 'Read lower, write FUSE, read lower', reader: 'lower', writer: 'fuse' },
];

function Copies({ copies: { path, lower, page, isLowerStale } }: { copies: CopiesView }): ReactElement {
  const box = (title: string, text: string | undefined, isStale: boolean, isDirty: boolean): ReactElement => (
    <div className="copy" data-stale={isStale} data-dirty={isDirty}>
      <span className="muted">{title}</span>
      {text === undefined ? (
        <em className="muted">no page</em>
      ) : (
        <code className="one-line">{text || ' '}</code>
      )}
      <strong>{isStale ? 'stale' : isDirty ? 'dirty' : ''}</strong>
    </div>
  );
  return (
    <figure className="copies" aria-label={`The copies of ${path}`}>
      <figcaption className="one-line">{path}</figcaption>
      {box('Page cache', page?.text, page?.isStale ?? false, page?.isDirty ?? false)}
      {box('Lower file', lower, isLowerStale, false)}
    </figure>
  );
}

export function CoherencePanel(): ReactElement | null {
  const view = useRun(({ frame }) => (frame.system.name === 'shingledfs' ? frame.system : undefined));
  const isOn = useRun(({ frame }) => frame.scenario.fs.coherence);
  const [said, setSaid] = useState<{ line: string; answer: string }[]>([]);
  const [writes, setWrites] = useState(0);
  if (!view) return null;

  async function run(lines: string[], { afresh = false }: { afresh?: boolean } = {}): Promise<void> {
    if (afresh) setSaid([]);
    for (const line of lines) {
      const answer = (await execute(line)).at(-1) ?? '';
      setSaid((before) => [...before, { line, answer }].slice(-8));
    }
  }
  async function demonstrate({ reader, writer }: (typeof DEMOS)[number]): Promise<void> {
    await run(['close all', `echo old > ${PATH}`]);
    const read = 'pread 3 0 3';
    await run([`open ${PATH} ${reader}`, read, `open ${PATH} ${writer}`, 'pwrite 4 0 new', read], {
      afresh: true,
    });
  }
  const button = (label: string, line: string, number?: number): ReactElement => (
    <button
      className="small"
      title={line}
      aria-label={number === undefined ? undefined : `${label} ${number}`}
      onClick={() => (setWrites(writes + Number(label === 'Write')), void run([line]))}
    >
      {label}
    </button>
  );
  const descriptor = ({ number, path, access, text }: FilesView['descriptors'][number]): ReactElement => (
    <li key={number}>
      <p title={path}>
        <strong>{number}</strong> {path === PATH ? '' : path} ({access}): {text}
      </p>
      <div className="commands">
        {button('Read', `pread ${number} 0 3`, number)}
        {button('Write', `pwrite ${number} 0 v${String((writes + 1) % 100).padStart(2, '0')}`, number)}
        {button('Duplicate', `dup ${number}`, number)}
        {button('Close', `close ${number}`, number)}
      </div>
    </li>
  );
  return (
    <div className="scroll coherence" tabIndex={0}>
      <p className="muted">
        A file can be opened through FUSE, which caches pages, or on the lower file system. The protocol keeps
        the two from going stale.
      </p>
      <label className="row">
        <input
          type="checkbox"
          checked={isOn}
          onChange={() => void run(['close all', `set fs.coherence=${Number(!isOn)}`], { afresh: true })}
        />
        <strong>Use the protocol</strong>
      </label>
      {DEMOS.map((demo) => (
        <button key={demo.label} onClick={() => void demonstrate(demo)}>
          {demo.label}
        </button>
      ))}
      {view.copies.map((copies) => (
        <Copies key={copies.path} copies={copies} />
      ))}
      <ul className="said" aria-label="What was done" aria-live="polite">
        {said.map(({ line, answer }, i) => (
          <li key={i}>
            <code>{line}</code>{' '}
            <span className={answer.startsWith('ok') ? 'muted' : 'error'}>
              {answer.replace(/^ok:? ?(descriptor \d+).*|^ok:? ?/, '$1')}
            </span>
          </li>
        ))}
      </ul>
      <ul className="descriptors" aria-label="Open descriptors">
        {view.descriptors.map(descriptor)}
      </ul>
      <div className="commands">
        {button('Open through FUSE', `open ${PATH} fuse`)}
        {button('Open lower', `open ${PATH} lower`)}
        {button('Open lower, to write only', `open ${PATH} lower w`)}
        {button('Open redacted', `open ${PATH} lower redact 0 1`)}
      </div>
    </div>
  );
}
