import { useState, type ReactElement } from 'react';
import { formatBytes, plural } from '../../core/base/units.ts';
import type { EdiEntry } from '../../worker/emulator/emulator-service.ts';
import { downloadAs, fileNameOf } from '../shared/download.ts';
import { Input } from '../shared/Input.tsx';
import { engine } from '../store/actions.ts';
import { openFiles } from '../store/runs.ts';
import { numberOf } from './number-of.ts';

/** Makes a call about a file, and then shows the files anew or what went wrong. */
export type Call = (name: string, call: () => Promise<unknown>) => void;

function Blocks({ name, descriptor, call }: { name: string; descriptor: number; call: Call }): ReactElement {
  const [band, setBand] = useState('0');
  const [block, setBlock] = useState('0');
  const [text, setText] = useState('');
  const act = (action: (descriptor: number, band: number, block: number) => Promise<unknown>) => (): void =>
    call(name, () => action(descriptor, numberOf(band, 'the band'), numberOf(block, 'the block')));
  return (
    <div className="fields">
      <Input label="Band" width={56} value={band} onChange={setBand} />
      <Input label="Block" width={56} value={block} onChange={setBlock} />
      <Input label="Text" width={220} value={text} onChange={setText} />
      <button onClick={act((...address) => engine.edi.writeText(...address, text))}>Write</button>
      <button onClick={act((...address) => engine.edi.readText(...address).then(setText))}>Read</button>
      <button onClick={act((...address) => engine.edi.setWritePointer(...address))}>Set pointer</button>
      <button onClick={act((open, chosen) => engine.edi.setWritePointer(open, chosen, 0))}>Reset</button>
    </div>
  );
}

export function EdiRow({
  entry: { name, open },
  call,
  onShown,
}: {
  entry: EdiEntry;
  call: Call;
  onShown: () => void;
}): ReactElement {
  const [isDeleting, setIsDeleting] = useState(false);
  const withFile = (use: (file: File) => unknown) => (): void =>
    call(name, () => engine.edi.fileOf(name).then(use));
  return (
    <li className="block" aria-label={name}>
      <div className="row">
        <strong className="grow wrapping">{name}</strong>
        <button
          onClick={() => call(name, () => (open ? engine.edi.close(open.descriptor) : engine.edi.open(name)))}
        >
          {open ? 'Close' : 'Open'}
        </button>
        <button
          title="Start a project on a copy of it"
          onClick={withFile((file) => openFiles([file]).then(onShown))}
        >
          Show in the lab
        </button>
        <button
          onClick={withFile((file) => downloadAs(file, fileNameOf(name.replace(/\.edi$/i, ''), 'edi')))}
        >
          Download
        </button>
        <button
          className={isDeleting ? 'primary' : undefined}
          onBlur={() => setIsDeleting(false)}
          onClick={() => (isDeleting ? call(name, () => engine.edi.remove(name)) : setIsDeleting(true))}
        >
          {isDeleting ? 'Delete for good' : 'Delete'}
        </button>
      </div>
      {open && (
        <>
          <p className="muted">
            Descriptor {open.descriptor}, {open.mode.discipline}: {plural(open.mode.bands, 'band')} of{' '}
            {plural(open.mode.blocksPerBand, 'block')} of {formatBytes(open.mode.blockBytes)}
          </p>
          <Blocks name={name} descriptor={open.descriptor} call={call} />
          <pre tabIndex={0}>{open.dump.join('\n')}</pre>
        </>
      )}
    </li>
  );
}
