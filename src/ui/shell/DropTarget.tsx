// The whole page takes a dropped file.

import { useEffect, useState, type ReactElement } from 'react';
import { openFiles } from '../store/actions.ts';

export function DropTarget(): ReactElement | null {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type !== 'drop') return;
      void openFiles([...event.dataTransfer.files]);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => types.forEach((type) => removeEventListener(type, onDrag));
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-target">
      <strong>
        Drop a trace, a fio job, a scenario, an EDI file or bcache images, to open a new project
      </strong>
      <span>
        A trace’s format is found from its content, gzipped or not. Several files of one trace are merged.
      </span>
    </div>
  );
}
