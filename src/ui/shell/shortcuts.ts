import { backwards, forwards, useLesson } from '../classroom/lessons.ts';
import { engine, select } from '../store/actions.ts';
import { step } from '../store/following.ts';
import { isFullView, usePage } from '../store/store.ts';

export const SHORTCUTS = {
  Space: 'Play or pause.',
  '→ and ←': 'One step on, or one request back. In a lesson, its next or its last step.',
  'Page Down and Page Up': 'The same. These are the keys that a clicker sends.',
  P: 'Presenter mode: large type, and fewer buttons.',
  L: 'The lessons.',
  '?': 'This list.',
  Esc: 'Shrink an enlarged panel, or clear the selection.',
  Tab: 'Every map has a button that shows it as a table, whose rows can be selected.',
  'Home, End, Page Up, Page Down': 'On the timeline, move along it.',
};

export function togglePlay(): void {
  void (usePage.getState().frame?.playing ? engine.playback.pause() : engine.playback.play());
}

export function togglePresenting(): void {
  usePage.setState(({ isPresenting }) => ({ isPresenting: !isPresenting }));
}

export function onShortcut(event: KeyboardEvent): void {
  const [target, { key }] = [event.target as Element, event];
  const { tab, enlarged, embed } = usePage.getState();
  const isPaging = key === 'PageDown' || key === 'PageUp';
  const isTaken = target.closest(
    isPaging ? 'textarea, [contenteditable], [role=slider]' : 'input, textarea, select, [contenteditable]',
  );
  if (
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    isTaken ||
    target.closest('[role=dialog]') ||
    isFullView(tab)
  )
    return;
  const isInLesson = useLesson.getState().lesson !== null;
  if (key === ' ' && !target.closest('button, summary, [role=button]')) togglePlay();
  else if (key === 'ArrowRight' || key === 'PageDown') void (isInLesson ? forwards() : step());
  else if (key === 'ArrowLeft' || key === 'PageUp') void (isInLesson ? backwards() : engine.debug.stepBack());
  else if (key === 'Escape' && enlarged) usePage.setState({ enlarged: null });
  else if (key === 'Escape') select(null);
  else if (key.toLowerCase() === 'p') togglePresenting();
  else if (!embed && (key.toLowerCase() === 'l' || key === '?'))
    usePage.setState({ classroom: key === '?' ? 'Keys' : 'Lessons' });
  else return;
  event.preventDefault();
}
