import { useEffect } from 'react';
import type { ViewOptions } from '../../../worker/frame.ts';
import { setView } from '../../store/actions.ts';

/** Has the worker add an opened picture to its frames, for as long as the component is shown. */
export function useOpened<Name extends 'openedTree' | 'openedJournal'>(
  name: Name,
  options: ViewOptions[Name],
): void {
  const text = JSON.stringify(options);
  useEffect(() => setView({ [name]: JSON.parse(text) as unknown }), [name, text]);
  useEffect(() => () => setView({ [name]: undefined }), [name]);
}
