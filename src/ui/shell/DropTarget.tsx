// The whole page takes a dropped file, and opens it. The file browser takes it as an upload.

import { useEffect, useState, type ReactElement } from 'react';
import { systemOf } from '../../core/scenario/choose-system.ts';
import { droppedFiles } from '../files/dropped-files.ts';
import { uploadFiles } from '../files/file-actions.ts';
import { openFiles } from '../store/runs.ts';
import { usePage } from '../store/store.ts';

export function DropTarget(): ReactElement | null {
  const [over, setOver] = useState<'page' | 'files' | null>(null);
  const title = usePage(({ info }) => info && systemOf(info.scenario).title);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      const place =
        event.target instanceof Element && event.target.closest('.panel.files') ? 'files' : 'page';
      const isOver =
        event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null);
      setOver(isOver ? place : null);
      if (event.type !== 'drop') return;
      void (place === 'files'
        ? uploadFiles(droppedFiles(event.dataTransfer))
        : openFiles([...event.dataTransfer.files]));
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => types.forEach((type) => removeEventListener(type, onDrag));
  }, []);
  if (!over) return null;
  if (over === 'files')
    return (
      <div className="drop-target">
        <strong>Drop files or folders here, to store them in {title}</strong>
      </div>
    );
  return (
    <div className="drop-target">
      <strong>
        Drop a trace, a fio job, a scenario, a project, a lesson, an EDI file or images, to open it
      </strong>
      <span>
        A trace’s format is found from its content, gzipped or not. Several files of one trace are merged.
      </span>
    </div>
  );
}
