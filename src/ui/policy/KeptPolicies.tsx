// The dialog of the policies that the user keeps in this browser.

import { useState, type FormEvent, type ReactElement } from 'react';
import { HOOK_NAMES } from '../../core/base/policy-interface.ts';
import { download } from '../shared/download.ts';
import { Modal } from '../shared/Modal.tsx';
import { Browser } from './Browser.tsx';
import { forgetKept, keepPolicy, replaceKept, useShelf, type KeptPolicy } from './shelf.ts';
import { SourceView } from './SourceView.tsx';

interface Props {
  /** The editor's. */
  text: string;
  onLoad: (source: string) => void;
}

const hooksIn = (source: string): string =>
  HOOK_NAMES.filter((hook) => new RegExp(`export\\s+\\w+\\s+${hook}\\b`).test(source)).join(', ');

function Shelf({ text, onLoad }: Props): ReactElement {
  const { kept } = useShelf();
  const [name, setName] = useState('');
  const [chosen, setChosen] = useState(kept.find(({ source }) => source === text)?.name);
  /** What was last deleted or written over. */
  const [lost, setLost] = useState<KeptPolicy | null>(null);
  const shown = kept.find((each) => each.name === chosen) ?? kept.at(0);
  function keep(event: FormEvent): void {
    event.preventDefault();
    setChosen(keepPolicy(name, text));
    setName('');
  }
  return (
    <>
      <form className="row" onSubmit={keep}>
        <label className="row">
          Keep the editor’s text as
          <input
            type="text"
            placeholder="a name"
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
        </label>
        <button disabled={name.trim() === '' || text.trim() === ''}>Keep it</button>
        <span className="grow" />
        {lost && (
          <button
            type="button"
            className="link"
            onClick={() => (setChosen(keepPolicy(lost.name, lost.source)), setLost(null))}
          >
            Bring back the earlier “{lost.name}”
          </button>
        )}
      </form>
      {shown ? (
        <Browser
          items={kept.map((each) => ({ name: each.name, title: each.name, note: hooksIn(each.source) }))}
          chosen={shown.name}
          onChoose={setChosen}
        >
          <header className="row">
            <h3 className="grow wrapping">{shown.name}</h3>
            <button className="primary" onClick={() => onLoad(shown.source)}>
              Load into the editor
            </button>
            <button
              disabled={shown.source === text}
              onClick={() => (setLost(shown), replaceKept(shown.name, text))}
            >
              Replace with the editor’s text
            </button>
            <button onClick={() => download(shown.source, shown.name, 'js')}>Download</button>
            <button onClick={() => (setLost(shown), forgetKept(shown.name))}>Delete</button>
          </header>
          {!shown.isStored && (
            <p className="error" role="alert">
              The browser could not store this one, so it lasts only while the page is open. Download it.
            </p>
          )}
          <SourceView source={shown.source} label={`The text of ${shown.name}`} />
        </Browser>
      ) : (
        <p className="muted">You have kept none yet.</p>
      )}
    </>
  );
}

export function KeptPolicies({ text, onLoad }: Props): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <Modal
      title="My policies"
      description="They are kept in this browser, for all your projects. Compare and Sweep can run any of them."
      size="wide"
      trigger={<button title="Keep this one under a name, or load another">My policies</button>}
      isOpen={isOpen}
      onOpenChange={setOpen}
    >
      <Shelf text={text} onLoad={(source) => (setOpen(false), onLoad(source))} />
    </Modal>
  );
}
