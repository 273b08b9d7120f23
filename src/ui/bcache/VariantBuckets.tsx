// bcache's picture in a card of Compare: the cache's buckets, over the bands of the first disk.

import type { ReactElement } from 'react';
import { VariantBands } from '../compare/VariantBands.tsx';
import { Canvas } from '../shared/Canvas.tsx';
import type { VariantPictureProps } from '../system/system.ts';
import { bucketsTable } from './buckets-table.ts';
import { drawBuckets } from './draw-buckets.ts';

export function VariantBuckets(props: VariantPictureProps): ReactElement | null {
  const {
    variant: { system },
    letter,
    victim,
    isCramped,
  } = props;
  if (system.name !== 'bcache') return null;
  const { buckets } = system;
  return (
    <>
      <Canvas
        label={`The buckets of variant ${letter}`}
        table={() => bucketsTable(buckets)}
        draw={(surface) =>
          drawBuckets(surface, buckets, 'state', victim?.kind === 'bucket' ? [victim.id] : null)
        }
      />
      {!isCramped && <VariantBands {...props} />}
    </>
  );
}
