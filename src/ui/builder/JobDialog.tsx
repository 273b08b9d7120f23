// Takes a pasted fio job or command, and asks for the variables and the files that a job refers to.

import { useId, useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { JobNeeds } from '../../core/workload/fio/job-sources.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { Modal } from '../shared/Modal.tsx';
import { engine } from '../store/actions.ts';
import { startOfJob } from '../store/runs.ts';
import { usePage, type JobRequest } from '../store/store.ts';

const EXAMPLE = 'fio --name=test --rw=randwrite --bs=4k --size=64m';
const NO_NEEDS: JobNeeds = { variables: [], files: [] };

const joined = (a: string[], b: string[]): string[] => [...new Set([...a, ...b])];

/** Without a request, the job is pasted. */
export function JobDialog({ request, onClose }: { request?: JobRequest; onClose: () => void }): ReactElement {
  const id = useId();
  const [text, setText] = useState('');
  const [needs, setNeeds] = useState(request?.needs ?? NO_NEEDS);
  const [values, setValues] = useState(new Map<string, string>());
  const [files, setFiles] = useState(request?.input.files ?? new Map<string, File>());
  const [problem, setProblem] = useState<string | null>(null);
  const lacksFile = needs.files.some((name) => !files.has(name));

  async function read(): Promise<void> {
    const job = request?.input.job ?? new File([text], 'pasted job');
    const variables = new Map(needs.variables.map((name) => [name, values.get(name)?.trim() ?? '']));
    try {
      const opened = await engine.projects.openJob({ job, files, variables });
      setProblem(null);
      // A file that has just been given may need more.
      if (opened.kind === 'job-needs')
        return setNeeds({
          variables: joined(needs.variables, opened.needs.variables),
          files: joined(needs.files, opened.needs.files),
        });
      onClose();
      usePage.setState(startOfJob(opened));
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  return (
    <Modal
      title={request ? `The fio job ${request.input.job.name}` : 'Paste a fio job'}
      isOpen
      onOpenChange={onClose}
    >
      {!request && (
        <>
          <label htmlFor={id}>
            A fio command, or the text of a job file. It is only read, and never run.
          </label>
          <textarea
            id={id}
            className="job-text"
            rows={7}
            autoFocus
            spellCheck={false}
            placeholder={EXAMPLE}
            value={text}
            onChange={({ target }) => (setText(target.value), setNeeds(NO_NEEDS))}
          />
        </>
      )}
      {needs.variables.length + needs.files.length > 0 && (
        <div className="job-needs scroll" role="group" aria-label="What the job needs">
          <p role="status">fio would take these from its computer. This page uses only what you give it.</p>
          {needs.variables.map((name, i) => (
            <div className="row" key={name}>
              <label className="grow wrapping" htmlFor={`${id}-${i}`}>
                The variable <code>{name}</code>
              </label>
              <input
                id={`${id}-${i}`}
                type="text"
                autoFocus={i === 0}
                spellCheck={false}
                autoComplete="off"
                value={values.get(name) ?? ''}
                onChange={({ target }) => setValues(new Map(values).set(name, target.value))}
                onKeyDown={({ key }) => void (key === 'Enter' && !lacksFile && read())}
              />
            </div>
          ))}
          {needs.files.map((name) => (
            <div className="row" key={name} role="group" aria-label={name}>
              <span className="grow wrapping">
                The file <code>{name}</code>
              </span>
              <span className="muted wrapping">{files.get(name)?.name}</span>
              <FileButton label="Choose it" onFiles={([file]) => setFiles(new Map(files).set(name, file))} />
            </div>
          ))}
        </div>
      )}
      <div className="row">
        <p className="grow error wrapping" role="alert">
          {problem}
        </p>
        <button
          className="primary"
          disabled={lacksFile || (!request && text.trim() === '')}
          onClick={() => void read()}
        >
          Read the job
        </button>
      </div>
    </Modal>
  );
}
