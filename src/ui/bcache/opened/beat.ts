import type { ReactElement } from 'react';
import type { LegendItem } from '../../shared/Legend.tsx';
import type { Size } from '../../shared/use-size.ts';

/** One step of a scene, in which one thing moves; or the picture of the present. */
export interface Beat {
  sentence: string;
  draw(size: Size): ReactElement | null;
  leastHeight: number;
  legend: LegendItem[];
}
