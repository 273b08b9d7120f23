import type { SVGAttributes } from 'react';

/** Makes a shape act as a button. It reacts to the press, because it may be gone by the release. */
export function pressable(label: string, onPress: () => void): SVGAttributes<SVGElement> {
  return {
    role: 'button',
    tabIndex: 0,
    'aria-label': label,
    cursor: 'pointer',
    onPointerDown: onPress,
    onKeyDown: ({ key }) => (key === 'Enter' || key === ' ') && onPress(),
  };
}
