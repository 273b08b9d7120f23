// The steps of the scene in which a key goes stale, each with its sentence.

import { plural } from '../../../core/base/units.ts';
import type { StaleScene } from '../../../worker/bcache/scenes/stale.ts';
import type { LegendItem } from '../../shared/Legend.tsx';
import type { Size } from '../../shared/use-size.ts';
import type { Beat } from './beat.ts';
import { StalePicture } from './StalePicture.tsx';

const LEGEND: LegendItem[] = [
  { label: 'clean copy', colour: 'clean' },
  { label: 'dirty', colour: 'dirty' },
  { label: 'stale', colour: 'dead' },
  { label: 'generation', colour: 'ink', shape: 'ring' },
];

export function staleBeats(scene: StaleScene): Beat[] {
  const { bucket, fromGen, toGen, staleKeys, keys } = scene;
  const drawn = keys.filter(({ role }) => role === 'old').length;
  const sample =
    drawn < staleKeys
      ? ` Only ${drawn} of the ${plural(staleKeys, 'key')} into bucket ${bucket} are drawn.`
      : '';
  const sentences = [
    `A key says which bucket holds some sectors, and carries that bucket’s generation. It is valid while the two numbers are equal.${sample}`,
    `bcache needs room for new data. A full bucket can only be emptied whole, so it picks bucket ${bucket}, all of whose data is on the disk too.`,
    `To empty the bucket, bcache adds 1 to its generation, from ${fromGen} to ${toGen}. It does not touch any key.`,
    `${plural(staleKeys, 'key still carries', 'keys still carry')} generation ${fromGen}, which no longer matches. Such a key is stale.`,
    keys.some(({ role }) => role === 'new') &&
      `New data is written into the bucket, from its start. Its key carries generation ${toGen}, so that one is valid.`,
    `A read that finds a stale key goes to the disk, so it never gets another sector’s data from the bucket.`,
  ];
  return sentences.flatMap((sentence, step) =>
    sentence
      ? {
          sentence,
          legend: LEGEND,
          leastHeight: 310,
          draw: (size: Size) => <StalePicture {...{ scene, step, size }} />,
        }
      : [],
  );
}
