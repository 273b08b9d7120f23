import type { ReactElement } from 'react';
import { Icon } from '../shared/Icon.tsx';
import { toggleTheme } from '../store/theme.ts';

export function ThemeButton(): ReactElement {
  return (
    <button
      className="icon"
      aria-label="Switch between light and dark"
      title="Light or dark"
      onClick={toggleTheme}
    >
      <Icon name="theme" />
    </button>
  );
}
