import { useState, type ReactElement } from 'react';
import type { ExportOffer } from '../../worker/exports/exporter.ts';
import { Icon } from '../shared/Icon.tsx';
import { Modal } from '../shared/Modal.tsx';
import { Guard } from '../shell/Crash.tsx';
import { engine, report } from '../store/actions.ts';
import ExportTabs from './ExportTabs.tsx';

export function ExportDialog(): ReactElement {
  const [offer, setOffer] = useState<ExportOffer | null>(null);
  const trigger = (
    <button>
      <Icon name="download" /> Export
    </button>
  );
  async function setOpen(isOpen: boolean): Promise<void> {
    await (isOpen ? engine.playback.pause() : engine.exports.cancel());
    setOffer(isOpen ? await engine.exports.offer() : null);
  }
  return (
    <Modal
      title="Export"
      trigger={trigger}
      isOpen={offer !== null}
      onOpenChange={(isOpen) => void setOpen(isOpen).catch(report)}
    >
      <Guard>{offer && <ExportTabs offer={offer} />}</Guard>
    </Modal>
  );
}
