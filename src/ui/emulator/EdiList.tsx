// The emulator's calls, by hand, on EDI files that are kept in this browser.

import { useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { parseSize } from '../../core/base/units.ts';
import { DISCIPLINES, type Discipline } from '../../core/disk/settings.ts';
import type { EdiEntry } from '../../worker/emulator/emulator-service.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { Input } from '../shared/Input.tsx';
import { engine } from '../store/actions.ts';
import { EdiRow, type Call } from './EdiRow.tsx';
import { numberOf } from './number-of.ts';

function NewDisk({ call }: { call: Call }): ReactElement {
  const [name, setName] = useState('disk.edi');
  const [blockSize, setBlockSize] = useState('4k');
  const [bands, setBands] = useState('16');
  const [blocks, setBlocks] = useState('256');
  const [discipline, setDiscipline] = useState<Discipline>(DISCIPLINES[0]);
  const create = (): Promise<void> =>
    engine.edi.create(name, {
      blockBytes: parseSize(blockSize),
      bands: numberOf(bands, 'the number of bands'),
      blocksPerBand: numberOf(blocks, 'the number of blocks'),
      discipline,
    });
  return (
    <form className="fields" onSubmit={(event) => (event.preventDefault(), call(name, create))}>
      <Input label="File name" width={150} value={name} onChange={setName} />
      <Input label="Block size" width={70} value={blockSize} onChange={setBlockSize} />
      <Input label="Bands" width={70} value={bands} onChange={setBands} />
      <Input label="Blocks a band" width={88} value={blocks} onChange={setBlocks} />
      <label>
        Discipline
        <select value={discipline} onChange={({ target }) => setDiscipline(target.value as Discipline)}>
          {DISCIPLINES.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
      </label>
      <button className="primary">Create</button>
    </form>
  );
}

export function EdiList({ onShown }: { onShown: () => void }): ReactElement {
  const [files, setFiles] = useState<{ entries: EdiEntry[]; limit: number } | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  useEffect(() => void engine.edi.list().then(setFiles, (error) => setProblem(messageOf(error))), []);
  const call: Call = (name, action) =>
    void Promise.resolve(setProblem(null))
      .then(action)
      .then(() => engine.edi.list())
      .then(setFiles, (error) => setProblem(`${name}: ${messageOf(error)}`));
  return (
    <>
      <NewDisk call={call} />
      <div className="row">
        <FileButton
          label="Add an EDI file"
          onFiles={(added) => added.forEach((file) => call(file.name, () => engine.edi.upload(file)))}
        />
        <label className="row grow" style={{ justifyContent: 'end' }}>
          Disks open at once, at most
          {files && (
            <input
              type="text"
              size={3}
              defaultValue={files.limit}
              onBlur={({ target }) =>
                call('Open disks', () => engine.edi.setLimit(numberOf(target.value, 'the limit')))
              }
            />
          )}
        </label>
      </div>
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
      <ul className="items" aria-label="EDI files">
        {files?.entries.map((entry) => (
          <EdiRow key={entry.name} entry={entry} call={call} onShown={onShown} />
        ))}
      </ul>
    </>
  );
}
