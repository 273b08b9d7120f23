import { useState, type ReactElement } from 'react';
import { defaultTargets } from '../../core/workload/iolog-writer.ts';
import { Choice } from '../shared/Choice.tsx';
import { fileNameOf } from '../shared/download.ts';
import { Input } from '../shared/Input.tsx';
import { engine } from '../store/actions.ts';
import { useRun } from '../store/store.ts';
import { useExport } from './use-export.tsx';

export function IologExport({ volumes }: { volumes: number }): ReactElement {
  const fileName = useRun(({ info }) => fileNameOf(info.name, 'iolog'));
  const volumeBytes = useRun(({ frame }) => frame.figures.volumeBytes);
  const [targets, setTargets] = useState(defaultTargets(volumes).join(' '));
  const [version, setVersion] = useState('3');
  const { isBusy, status, save } = useExport();
  const options = { version: version === '3' ? 3 : 2, targets: targets.trim().split(/\s+/) } as const;
  const isDefault = targets === defaultTargets(volumes).join(' ');
  return (
    <>
      <p className="muted">
        The whole workload as a fio iolog, to replay on real hardware. fio overwrites its targets.
      </p>
      <div className="fields">
        <Input label="A file or device for each volume" width={300} value={targets} onChange={setTargets} />
        <Choice
          label="Version"
          value={version}
          choices={{ 2: '2, no timing', 3: '3, timestamps' }}
          onChange={setVersion}
        />
        <span className="grow" />
        <button
          className="primary"
          disabled={isBusy}
          onClick={() => save(fileName, (onProgress) => engine.exports.iolog(options, onProgress))}
        >
          Download iolog
        </button>
      </div>
      {status}
      <pre tabIndex={0}>
        {isDefault && `truncate -s ${volumeBytes} ${targets}\n`}
        {`fio --name=replay --direct=1 --read_iolog='${fileName}'`}
      </pre>
    </>
  );
}
