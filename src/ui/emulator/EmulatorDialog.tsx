import { useState, type ReactElement } from 'react';
import { Modal } from '../shared/Modal.tsx';
import { Guard } from '../shell/Crash.tsx';
import { EdiList } from './EdiList.tsx';

export function EmulatorDialog(): ReactElement {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <Modal
      title="Emulated disks"
      description="An EDI file holds a whole shingled disk. These are kept in this browser, and work with edicreate, edidump and smrlab edi."
      trigger={<button>EDI</button>}
      isOpen={isOpen}
      onOpenChange={setIsOpen}
    >
      <Guard>
        <EdiList onShown={() => setIsOpen(false)} />
      </Guard>
    </Modal>
  );
}
