import { proxy } from 'comlink';
import { useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { ExportOffer } from '../../worker/exporter.ts';
import { download, fileNameOf } from '../shared/download.ts';
import { Icon } from '../shared/Icon.tsx';
import { Modal } from '../shared/Modal.tsx';
import { engine } from '../store/actions.ts';
import { useRun } from '../store/store.ts';

function Offer({ offer }: { offer: ExportOffer }): ReactElement {
  const archiveName = fileNameOf(
    useRun(({ info }) => info.name),
    'tar',
  );
  const [share, setShare] = useState<number | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const save = (name: string | null): void => {
    setShare(0);
    setProblem(null);
    engine
      .exportFile(
        name,
        proxy((done: number) => setShare((before) => (before === null ? null : done))),
      )
      .then(
        (blob) => download(blob, name ?? archiveName),
        (error) => setProblem(messageOf(error)),
      )
      .finally(() => setShare(null));
  };
  const item = (name: string | null, description: string): ReactElement => (
    <li key={name} className="row">
      <div className="grow">
        <strong>{name ?? archiveName}</strong>
        <p className="muted">{description}</p>
      </div>
      <button
        className={name ? undefined : 'primary'}
        aria-label={name ? `Download ${name}` : undefined}
        disabled={share !== null}
        onClick={() => save(name)}
      >
        {name ? 'Download' : 'Download all'}
      </button>
    </li>
  );
  return (
    <>
      {[...offer.warnings, ...(problem ? [problem] : [])].map((text) => (
        <p key={text} className="error" role="alert">
          {text}
        </p>
      ))}
      <ul className="items">
        {item(null, 'All of them in one archive, which unpacks into sparse files')}
        {offer.files.map(({ name, description }) => item(name, description))}
      </ul>
      {share !== null && (
        <progress aria-label="Export" value={share} style={{ width: '100%', flex: 'none' }} />
      )}
      <p>Then, on Linux:</p>
      <pre tabIndex={0}>{[`tar -xf '${archiveName}'`, ...offer.commands].join('\n')}</pre>
    </>
  );
}

export function ExportDialog(): ReactElement {
  const [offer, setOffer] = useState<ExportOffer | null>(null);
  const trigger = (
    <button>
      <Icon name="download" /> Export
    </button>
  );
  const description = offer?.isAtPowerCut
    ? 'The images as the power cut has left them, before the recovery.'
    : 'The images after a flush. Dirty data stays in the cache, and the run itself is not changed.';
  return (
    <Modal
      title="Export images"
      description={description}
      trigger={trigger}
      isOpen={offer !== null}
      onOpenChange={(isOpen) =>
        isOpen
          ? void engine
              .pause()
              .then(() => engine.exportOffer())
              .then(setOffer)
          : setOffer(null)
      }
    >
      {offer && <Offer offer={offer} />}
    </Modal>
  );
}
