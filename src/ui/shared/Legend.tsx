import type { ReactElement } from 'react';
import { css, type Colour } from './palette.ts';

export interface LegendItem {
  label: string;
  colour: string;
  shape?: 'ring' | 'dashed-ring' | 'hatch' | 'pale' | 'line' | 'dashes' | 'pointer' | 'dot';
  /** A scale, from `colour` to this. */
  to?: Colour;
  help?: string;
}

export function Swatch({ colour, shape, to }: Omit<LegendItem, 'label'>): ReactElement {
  const background = to && `linear-gradient(to right, ${css(colour)}, ${css(to)})`;
  return (
    <i className={`swatch ${to ? 'scale' : (shape ?? '')}`} style={{ color: css(colour), background }} />
  );
}

export function Legend({ items }: { items: LegendItem[] }): ReactElement {
  return (
    <ul className="legend" aria-label="Legend">
      {items.map((item) => (
        <li key={item.label} title={item.help}>
          <Swatch {...item} />
          {item.label}
        </li>
      ))}
    </ul>
  );
}
