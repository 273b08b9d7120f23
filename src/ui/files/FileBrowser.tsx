// The file browser, for any file system. What changes a file is a console command or an upload, so it is part of the run's story.

import { useState, type ReactElement } from 'react';
import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import { joinPath } from '../../core/files/program.ts';
import type { EntryView } from '../../worker/files/folder-view.ts';
import { RowList } from '../panels/inspector/RowList.tsx';
import { FileButton } from '../shared/FileButton.tsx';
import { Icon } from '../shared/Icon.tsx';
import { Swatch } from '../shared/Legend.tsx';
import type { Colour } from '../shared/palette.ts';
import { Panel } from '../shared/Panel.tsx';
import { select, setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { changeFiles, downloadFile, openEditor, uploadFiles, type Editing } from './file-actions.ts';
import { EditDialog, NameDialog, type Naming } from './FileDialogs.tsx';
import './files.css';

/** What differs from one file system to the next. */
interface Props {
  /** Over the numbers of the places that hold each file's data. */
  placesHeading: string;
  /** For each word that describes a file's copy in memory. */
  cachedColours: Record<string, Colour>;
  /** What the editor says about the cost of saving. */
  savingNote: string;
}

function Crumbs({ folder }: { folder: string }): ReactElement {
  const names = folder.split('/').filter(Boolean);
  return (
    <nav className="crumbs grow wrapping" aria-label="Folder">
      {['root', ...names].map((name, i) => (
        <button
          key={i}
          className="link"
          aria-current={i === names.length}
          onClick={() => setView({ folder: `/${names.slice(0, i).join('/')}` })}
        >
          {name}
        </button>
      ))}
    </nav>
  );
}

function Entry({
  entry,
  isSelected,
  cachedColours,
}: { entry: EntryView; isSelected: boolean } & Pick<Props, 'cachedColours'>): ReactElement {
  const { name, path, kind, size, target, places, cached } = entry;
  const isFolder = kind === 'directory';
  const enter = (): void => setView({ folder: path });
  return (
    <div className="file-row" data-selected={isSelected}>
      <button
        aria-current={isSelected}
        aria-label={name}
        onClick={() => select({ kind: 'file', path })}
        onDoubleClick={isFolder ? enter : undefined}
      >
        <span className="wrapping name">
          {isFolder && <Icon name="folder" />}
          {kind === 'symlink' ? `${name} → ${target}` : name}
        </span>
        <span className="muted">{isFolder ? plural(size, 'name') : formatBytes(size)}</span>
        <span className="muted wrapping">{places.join(', ')}</span>
      </button>
      {isFolder ? (
        <button className="link" aria-label={`Open ${name}`} onClick={enter}>
          Open
        </button>
      ) : (
        <span className="muted">
          {cached && <Swatch colour={cachedColours[cached]} />} {cached}
        </span>
      )}
    </div>
  );
}

export function FileBrowser({ placesHeading, cachedColours, savingNote }: Props): ReactElement | null {
  const view = useRun(({ frame }) => frame.files);
  const selection = usePage((page) => page.view.selection);
  const answer = usePage((page) => page.fileAnswer);
  const [naming, setNaming] = useState<Naming | null>(null);
  const [editing, setEditing] = useState<Editing | null>(null);
  if (!view) return null;

  const { folder, entries, moreEntries } = view;
  const chosen = entries.find(({ path }) => selection?.kind === 'file' && path === selection.path);
  const word = JSON.stringify;
  const wordFor = (name: string): string => word(joinPath(folder, name));
  const onChosen = (
    label: string,
    isForFolders: boolean,
    act: (entry: EntryView) => unknown,
  ): ReactElement => (
    <button
      className="small"
      disabled={!chosen || (chosen.kind === 'directory' && !isForFolders)}
      onClick={() => void (chosen && act(chosen))}
    >
      {label}
    </button>
  );
  const upload = (files: File[]): void =>
    void uploadFiles(files.map((file) => ({ path: file.webkitRelativePath || file.name, blob: file })));
  const create = (title: string, command: string): void =>
    setNaming({ title, name: '', commandFor: (name) => `${command} ${wordFor(name)}` });
  return (
    <Panel
      title="Files"
      className="files"
      caption="Click one to see its blocks"
      controls={
        <>
          <FileButton label="Upload files" size="small" onFiles={upload} />
          <FileButton label="Upload folder" size="small" takesFolder onFiles={upload} />
        </>
      }
    >
      <div className="row">
        <Crumbs folder={folder} />
        <button className="small" onClick={() => create('New file', 'touch')}>
          New file
        </button>
        <button className="small" onClick={() => create('New folder', 'mkdir')}>
          New folder
        </button>
      </div>
      <div className="file-row muted heading">
        <div>
          <span>Name</span>
          <span>Size</span>
          <span>{placesHeading}</span>
        </div>
        <span>{entries.some(({ kind }) => kind === 'file') && 'Cached'}</span>
      </div>
      {entries.length === 0 ? (
        <p className="scroll muted">This folder is empty. Upload files, or drop them on this panel.</p>
      ) : (
        <RowList
          key={folder}
          label="Files in this folder"
          rows={[
            ...entries,
            ...(moreEntries > 0 ? [{ heading: `ls shows the other ${formatCount(moreEntries)}` }] : []),
          ]}
        >
          {(entry: EntryView) => (
            <Entry entry={entry} isSelected={entry === chosen} cachedColours={cachedColours} />
          )}
        </RowList>
      )}
      {answer.startsWith('error: ') && (
        <p className="answer error" role="alert">
          {answer.slice('error: '.length)}
        </p>
      )}
      <div className="row">
        {onChosen('Download', false, downloadFile)}
        {onChosen('Edit', false, ({ path }) => openEditor(path).then(setEditing))}
        {onChosen('Rename', true, ({ name, path }) =>
          setNaming({
            title: 'Rename',
            name,
            commandFor: (other) => `mv -n ${word(path)} ${wordFor(other)}`,
          }),
        )}
        {onChosen('Delete', true, ({ path }) => changeFiles(`rm -r ${word(path)}`))}
        <p className="answer muted grow wrapping" aria-live="polite">
          {answer.startsWith('ok: ') && answer.slice('ok: '.length)}
        </p>
      </div>
      {naming && <NameDialog naming={naming} onClose={() => setNaming(null)} />}
      {editing && <EditDialog editing={editing} note={savingNote} onClose={() => setEditing(null)} />}
    </Panel>
  );
}
