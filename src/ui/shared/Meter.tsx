import type { ReactElement } from 'react';
import { css, type Colour } from './palette.ts';

interface Props {
  label: string;
  text: string;
  share: number;
  colour: Colour;
  help?: string;
}

export function Meter({ label, text, share, colour, help }: Props): ReactElement {
  return (
    <div className="meter" title={help}>
      <span className="muted wrapping">{label}</span>
      <span>{text}</span>
      <div>
        <div style={{ width: `${Math.min(1, share) * 100}%`, background: css(colour) }} />
      </div>
    </div>
  );
}
