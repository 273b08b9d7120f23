import type { ReactElement } from 'react';
import { usePage } from '../store/store.ts';
import { togglePresenting } from './shortcuts.ts';

export function PresenterButton(): ReactElement {
  const isPresenting = usePage((page) => page.isPresenting);
  return (
    <button aria-pressed={isPresenting} title="Large type, and fewer buttons (P)" onClick={togglePresenting}>
      Presenter mode
    </button>
  );
}
