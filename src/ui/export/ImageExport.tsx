import type { ReactElement } from 'react';
import type { ExportOffer } from '../../worker/exports/exporter.ts';
import { fileNameOf } from '../shared/download.ts';
import { engine } from '../store/actions.ts';
import { useRun } from '../store/store.ts';
import { useExport } from './use-export.tsx';

export function ImageExport({ offer }: { offer: ExportOffer }): ReactElement {
  const archiveName = useRun(({ info }) => fileNameOf(info.name, 'tar'));
  const { isBusy, status, save } = useExport();
  const item = (name: string | null, description: string): ReactElement => (
    <li key={name} className="row">
      <div className="grow">
        <strong>{name ?? archiveName}</strong>
        <p className="muted">{description}</p>
      </div>
      <button
        className={name ? undefined : 'primary'}
        aria-label={name ? `Download ${name}` : undefined}
        disabled={isBusy}
        onClick={() => save(name ?? archiveName, (onProgress) => engine.exports.file(name, onProgress))}
      >
        {name ? 'Download' : 'Download all'}
      </button>
    </li>
  );
  return (
    <>
      <p className="muted">
        {offer.isAtPowerCut
          ? 'The images as the power cut has left them, before the recovery.'
          : 'The images after a flush. Dirty data stays in its cache, and the run itself is not changed.'}
      </p>
      {offer.warnings.map((text) => (
        <p key={text} className="error" role="alert">
          {text}
        </p>
      ))}
      {status}
      <ul className="items">
        {item(null, 'All of them in one archive, which unpacks into sparse files')}
        {offer.files.map(({ name, description }) => item(name, description))}
      </ul>
      <p>Then, on Linux:</p>
      <pre tabIndex={0}>{[`tar -xf '${archiveName}'`, ...offer.commands].join('\n')}</pre>
    </>
  );
}
