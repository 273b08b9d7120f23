import type { ReactElement } from 'react';

const PATHS = {
  play: 'M4.5 3l8 5-8 5z',
  pause: 'M5 3v10M11 3v10',
  step: 'M3.5 3.5l6 4.5-6 4.5zM12.5 3.5v9',
  back: 'M12.5 3.5l-6 4.5 6 4.5zM3.5 3.5v9',
  power: 'M8 2v6M4.5 4a5.2 5.2 0 1 0 7 0',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  close: 'M4 4l8 8M12 4l-8 8',
  enlarge: 'M9.5 3H13v3.5M6.5 13H3V9.5M13 3L9 7M3 13l4-4',
  shrink: 'M12.5 7H9V3.5M3.5 9H7v3.5M13 3L9 7M3 13l4-4',
  folder: 'M2 4h4l1.5 1.5H14V13H2z',
  file: 'M8 10.5V2.5M5 5.5l3-3 3 3M3 10v3.5h10V10',
  table: 'M2.5 3.5h11v9h-11zM2.5 6.5h11M2.5 9.5h11M6.5 3.5v9',
  theme: 'M13 9.5A5.5 5.5 0 0 1 6.5 3 5.5 5.5 0 1 0 13 9.5z',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  download: 'M8 2.5v8M5 7.5l3 3 3-3M3 10v3.5h10V10',
};

export function Icon({ name }: { name: keyof typeof PATHS }): ReactElement {
  const isSolid = name === 'play' || name === 'step' || name === 'back';
  return (
    <svg width="15" height="15" viewBox="0 0 16 16" aria-hidden="true" style={{ flex: 'none' }}>
      <path
        d={PATHS[name]}
        fill={isSolid ? 'currentColor' : 'none'}
        stroke="currentColor"
        strokeWidth={name === 'pause' ? 2.6 : 1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
