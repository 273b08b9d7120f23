import { engine, select } from '../store/actions.ts';
import { isFullView, usePage } from '../store/store.ts';

export function togglePlay(): void {
  void (usePage.getState().frame?.playing ? engine.pause() : engine.play());
}

export function onShortcut(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    target.closest('input, select, [contenteditable], [role=dialog]') ||
    isFullView(usePage.getState().tab)
  )
    return;
  if (event.key === ' ' && !target.closest('button, summary, [role=button]')) togglePlay();
  else if (event.key === 'ArrowRight') void engine.step();
  else if (event.key === 'ArrowLeft') void engine.debug.stepBack();
  else if (event.key === 'Escape' && usePage.getState().enlarged) usePage.setState({ enlarged: null });
  else if (event.key === 'Escape') select(null);
  else return;
  event.preventDefault();
}
