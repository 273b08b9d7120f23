// The whole page takes a dropped file, and opens it. The file browser takes it as an upload,
// and the charts take it as the measurement of a real drive.

import { useEffect, useState, type ReactElement } from 'react';
import { systemOf } from '../../core/scenario/choose-system.ts';
import { droppedFiles } from '../files/dropped-files.ts';
import { uploadFiles } from '../files/file-actions.ts';
import { openMeasurement, useMeasurement } from '../store/measurement.ts';
import { openFiles } from '../store/runs.ts';
import { usePage } from '../store/store.ts';

export function DropTarget(): ReactElement | null {
  const [over, setOver] = useState<'page' | 'files' | null>(null);
  const title = usePage(({ info }) => info && systemOf(info.scenario).title);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      const isIn = (panel: string): boolean =>
        event.target instanceof Element && !!event.target.closest(panel);
      const place = isIn('.panel.files') ? 'files' : isIn('.panel.charts') ? 'charts' : 'page';
      const isOver =
        event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null);
      setOver(isOver && place !== 'charts' ? place : null);
      useMeasurement.setState({ isDropNear: isOver && place === 'charts' });
      if (event.type !== 'drop') return;
      if (place === 'charts') return void openMeasurement([...event.dataTransfer.files]);
      void (place === 'files'
        ? uploadFiles(droppedFiles(event.dataTransfer))
        : openFiles([...event.dataTransfer.files], droppedFiles(event.dataTransfer)));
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
        A trace’s format is found from its content, also inside an archive. Several files of one trace are
        merged.
      </span>
      <span>An assignment opens too, and a folder or a zip file of hand-ins is marked.</span>
      <span>
        The output of bcache-status, blkzone report and the like becomes a scenario of your machine.
      </span>
      <span>A latency log of fio’s is laid over the charts.</span>
    </div>
  );
}
