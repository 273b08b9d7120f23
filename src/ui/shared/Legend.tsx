import { useContext, type ReactElement } from 'react';
import { Glossed } from '../classroom/Glossed.tsx';
import { css, type Colour } from './palette.ts';
import { WishedPicture } from './wished-picture.ts';

export interface LegendItem {
  label: string;
  colour: string;
  shape?: 'ring' | 'dashed-ring' | 'hatch' | 'pale' | 'line' | 'dashes' | 'pointer' | 'dot' | 'numbered';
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
  const picture = useContext(WishedPicture);
  const isInLesson = picture !== null;
  const listed = items.filter(
    ({ colour, shape }) => !picture?.unlisted?.includes(shape ? `${colour} ${shape}` : colour),
  );
  return (
    <ul className="legend" aria-label="Legend">
      {listed.map((item) => (
        <li key={item.label} title={item.help}>
          <Swatch {...item} />
          {isInLesson && !item.help ? (
            <span>
              <Glossed text={item.label} />
            </span>
          ) : (
            item.label
          )}
        </li>
      ))}
    </ul>
  );
}
