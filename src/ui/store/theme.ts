// Light or dark: the system's choice, until the user makes one.

import { withStorage } from '../shared/local-storage.ts';
import { usePage, type Theme } from './store.ts';

const KEY = 'smrlab-theme';

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  usePage.setState({ theme });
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
