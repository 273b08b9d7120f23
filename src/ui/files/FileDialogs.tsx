// The browser's two dialogs. If what they ask for fails, they stay open with what was typed.

import { useState, type ReactElement, type ReactNode } from 'react';
import { Modal } from '../shared/Modal.tsx';
import { changeFiles, saveEdited, type Editing } from './file-actions.ts';

export interface Naming {
  title: string;
  name: string;
  commandFor(name: string): string;
}

interface Props {
  title: string;
  description?: string;
  size?: 'wide';
  /** Returns the error, if there is one. */
  onSave: () => Promise<string | null>;
  onClose: () => void;
  children: ReactNode;
}

function SaveDialog({ onSave, onClose, children, ...modal }: Props): ReactElement {
  const [error, setError] = useState<string | null>(null);
  return (
    <Modal {...modal} isOpen onOpenChange={onClose}>
      <form
        className="file-form"
        onSubmit={(event) => {
          event.preventDefault();
          void onSave().then((failure) => (failure ? setError(failure) : onClose()));
        }}
      >
        {children}
        <div className="row">
          <p className="grow error" role="alert">
            {error}
          </p>
          <button className="primary">Save</button>
        </div>
      </form>
    </Modal>
  );
}

export function NameDialog({ naming, onClose }: { naming: Naming; onClose: () => void }): ReactElement {
  const [name, setName] = useState(naming.name);
  const save = async (): Promise<string | null> =>
    name === naming.name ? null : changeFiles(naming.commandFor(name));
  return (
    <SaveDialog title={naming.title} onSave={save} onClose={onClose}>
      <input
        type="text"
        aria-label="Name"
        required
        autoFocus
        spellCheck={false}
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
    </SaveDialog>
  );
}

export function EditDialog({
  editing,
  note,
  onClose,
}: {
  editing: Editing;
  note: string;
  onClose: () => void;
}): ReactElement {
  const [text, setText] = useState(editing.text);
  return (
    <SaveDialog
      title={editing.path}
      description={note}
      size="wide"
      onSave={() => saveEdited({ ...editing, text })}
      onClose={onClose}
    >
      <textarea
        aria-label="The file’s text"
        rows={22}
        autoFocus
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
    </SaveDialog>
  );
}
