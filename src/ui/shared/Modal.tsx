import { Dialog } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { Icon } from './Icon.tsx';
import './modal.css';

interface Props {
  title: string;
  description?: string;
  trigger?: ReactElement;
  size?: 'wide';
  isOpen: boolean;
  onOpenChange: (isOpen: boolean) => void;
  children: ReactNode;
}

export function Modal({
  title,
  description,
  trigger,
  size,
  isOpen,
  onOpenChange,
  children,
}: Props): ReactElement {
  return (
    <Dialog.Root open={isOpen} onOpenChange={onOpenChange}>
      {trigger && <Dialog.Trigger asChild>{trigger}</Dialog.Trigger>}
      <Dialog.Portal>
        <Dialog.Overlay className="modal-overlay" />
        <Dialog.Content
          className={`modal ${size ?? ''}`}
          {...(!description && { 'aria-describedby': undefined })}
          onInteractOutside={(event) => size && event.preventDefault()}
        >
          <header className="row">
            <Dialog.Title className="grow wrapping">{title}</Dialog.Title>
            <Dialog.Close className="icon small" aria-label="Close">
              <Icon name="close" />
            </Dialog.Close>
          </header>
          {description && <Dialog.Description className="muted">{description}</Dialog.Description>}
          {children}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
