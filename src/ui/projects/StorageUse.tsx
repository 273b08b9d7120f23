import { useEffect, useState, type ReactElement } from 'react';
import { formatBytes } from '../../core/base/units.ts';

/** Over plain HTTP the browser does not tell. */
async function describeStorage(): Promise<string> {
  if (!('storage' in navigator)) return '';
  const [{ usage = 0, quota = 0 }, isKept] = await Promise.all([
    navigator.storage.estimate(),
    navigator.storage.persisted(),
  ]);
  const fate = isKept
    ? 'The browser has promised to keep it.'
    : 'The browser may clear it when room is short, so export what matters.';
  return `${formatBytes(usage)} is stored, of ${formatBytes(quota)}. ${fate}`;
}

export function StorageUse({ edits }: { edits: number }): ReactElement {
  const [text, setText] = useState('');
  useEffect(() => void describeStorage().then(setText, () => setText('')), [edits]);
  return <p className="muted">{text}</p>;
}
