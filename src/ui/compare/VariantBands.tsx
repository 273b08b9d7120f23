// The picture in a variant's card, for a system that has none of its own: the bands of its first disk.

import type { ReactElement } from 'react';
import { drawBands } from '../panels/bands/draw-bands.ts';
import { bandsTable } from '../panels/tables.ts';
import { Canvas } from '../shared/Canvas.tsx';
import type { VariantPictureProps } from '../system/system.ts';

export function VariantBands({
  variant: { bands },
  letter,
  victim,
}: VariantPictureProps): ReactElement | null {
  if (!bands) return null;
  const lit = victim?.kind === 'band' ? [victim.id] : null;
  return (
    <Canvas
      label={`The bands of variant ${letter}`}
      table={() => bandsTable(bands)}
      draw={(surface) =>
        drawBands(surface, bands, { lit, cleaning: null, head: bands.headBand, codes: null })
      }
    />
  );
}
