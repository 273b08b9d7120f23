// The whole page takes a dropped file.

import { useEffect, useState, type ReactElement } from 'react';
import { TRACE_FORMATS } from '../../core/workload/traces/trace-reader.ts';
import { openFile, report } from '../store/actions.ts';

export function DropTarget(): ReactElement | null {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type !== 'drop') return;
      const { files } = event.dataTransfer;
      if (files.length === 1) void openFile(files[0]);
      else report(`Drop one file at a time; these are ${files.length}.`);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => types.forEach((type) => removeEventListener(type, onDrag));
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-target">
      <strong>Drop a trace or a scenario to play it as a new project</strong>
      <span>{TRACE_FORMATS.map((format) => format.title).join(' · ')}</span>
    </div>
  );
}
