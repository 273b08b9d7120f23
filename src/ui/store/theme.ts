// Light or dark: the system's choice, until the user makes one.

import { usePage, type Theme } from './store.ts';

const KEY = 'smrlab-theme';

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  usePage.setState({ theme });
}

/** Storage may be forbidden. The choice then lasts as long as the page. */
function withStorage<T>(action: (storage: Storage) => T): T | null {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const update = (): void => {
    const chosen = withStorage((storage) => storage.getItem(KEY));
    show(chosen === 'light' || chosen === 'dark' ? chosen : system.matches ? 'dark' : 'light');
  };
  system.addEventListener('change', update);
  update();
}

export function toggleTheme(): void {
  const theme = usePage.getState().theme === 'light' ? 'dark' : 'light';
  withStorage((storage) => storage.setItem(KEY, theme));
  show(theme);
}
