import { proxy } from 'comlink';
import { useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { downloadAs } from '../shared/download.ts';

interface Export {
  isBusy: boolean;
  /** Its progress, or what went wrong. */
  status: ReactElement | null;
  save: (fileName: string, make: (onProgress: (share: number) => void) => Promise<Blob | null>) => void;
}

/** A download that the worker takes a while to make. */
export function useExport(): Export {
  const [share, setShare] = useState<number | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const save: Export['save'] = (fileName, make) => {
    setShare(0);
    setProblem(null);
    make(proxy((done: number) => setShare((before) => (before === null ? null : done))))
      .then(
        (blob) => blob && downloadAs(blob, fileName),
        (error) => setProblem(messageOf(error)),
      )
      .finally(() => setShare(null));
  };
  const status = problem ? (
    <p className="error" role="alert">
      {problem}
    </p>
  ) : share === null ? null : (
    <progress aria-label="Export" value={share || undefined} style={{ width: '100%', flex: 'none' }} />
  );
  return { isBusy: share !== null, status, save };
}
