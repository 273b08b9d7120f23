// The gallery's placements. Each chooses the open band of a log that a block goes to.

import type { Changes } from '../../core/system/scenario.ts';
import type { Contest, GalleryEntry } from './entry.ts';
import DAC from './policies/dac.js?raw';
import MIDA from './policies/mida.js?raw';
import SEPBIT from './policies/sepbit.js?raw';
import WARCIP from './policies/warcip.js?raw';

const ONE_STREAM = { title: 'a single stream', changes: {} };
const TWO_STREAMS = { title: 'the built-in hot-cold placement', changes: { 'disk.placement': 'hot-cold' } };

function onSmallLog(baseline: Contest['baseline'], changes: Changes, why: string): Contest {
  const small = {
    'volume.size': '4M',
    'disk.band_size': '64k',
    'disk.spare': '0.15',
    'disk.cleaner': 'cost-benefit',
    'workload.requests': '8000',
  };
  return {
    preset: 'smr-log',
    changes: { ...small, ...changes },
    baseline,
    metric: 'writeAmplification',
    why,
  };
}

const HOT_TENTH = { 'workload.pattern': 'hot-cold', 'workload.hot_request_percent': '90' };
const ZIPF = { 'workload.pattern': 'zipf' };
const FEW_BANDS = { 'disk.band_size': '256k', 'disk.cleaner': 'greedy' };

export const PLACEMENT_ENTRIES: GalleryEntry[] = [
  {
    name: 'dac',
    title: 'DAC',
    kind: 'placement',
    summary: 'A block climbs one stream at each overwrite, and drops one at each move.',
    paper: 'Chiang, Lee and Chang, Software: Practice and Experience, 1999',
    differences: [
      'It follows the SepBIT simulator, in which every overwrite promotes a block. The paper is said to promote only young blocks, which policy.young does.',
    ],
    source: DAC,
    shines: onSmallLog(
      ONE_STREAM,
      ZIPF,
      'The blocks range from very hot to very cold, and each finds its step of the ladder.',
    ),
    loses: onSmallLog(
      ONE_STREAM,
      { ...ZIPF, 'disk.band_size': '128k', 'disk.cleaner': 'fifo' },
      'The hot bands die early, but a cleaner that takes the oldest band leaves them lying and copies the cold ones.',
    ),
  },
  {
    name: 'warcip',
    title: 'WARCIP',
    kind: 'placement',
    summary: 'Blocks that are rewritten at like intervals share a band.',
    paper: 'Yang, Pei and Yang, SYSTOR 2019',
    differences: [
      'It follows the SepBIT simulator, with five clusters and one stream for moved blocks.',
      'An interval is counted in blocks that the host has written, and not in seconds.',
    ],
    source: WARCIP,
    shines: onSmallLog(
      ONE_STREAM,
      HOT_TENTH,
      'A tenth of the blocks takes nine tenths of the writes, so their intervals are far shorter than the others’.',
    ),
    loses: onSmallLog(
      ONE_STREAM,
      FEW_BANDS,
      'Under uniform writes an interval says nothing about the next. On this small disk, much of the dead data then lies in the six open bands.',
    ),
  },
  {
    name: 'mida',
    title: 'MiDA',
    kind: 'placement',
    summary: 'Blocks are grouped by how often the cleaner has moved them.',
    paper: 'Park, Lee, Kim and Noh, APSys 2021',
    differences: ['It follows a third party’s program, and has six groups at most.'],
    source: MIDA,
    shines: onSmallLog(
      ONE_STREAM,
      HOT_TENTH,
      'Cold blocks survive cleaning, and so gather in bands that seldom need it again.',
    ),
    loses: onSmallLog(
      TWO_STREAMS,
      HOT_TENTH,
      'All new blocks share a stream, so each cold block has to be copied before it is known to be cold.',
    ),
  },
  {
    name: 'sepbit',
    title: 'SepBIT',
    kind: 'placement',
    summary: 'It guesses when each block will die, from how long it has lived.',
    paper: 'Wang, Li, Lee, Ouyang, Shi and Huang, FAST 2022',
    differences: ['With its default parameters it makes the same choices as disk.placement=sepbit.'],
    source: SEPBIT,
    shines: onSmallLog(
      ONE_STREAM,
      ZIPF,
      'A block that was overwritten quickly is probably a hot one, and bands of those empty themselves.',
    ),
    loses: onSmallLog(
      TWO_STREAMS,
      HOT_TENTH,
      'There are only two kinds of block here. Two streams with a fixed border tell them apart, and four more add nothing.',
    ),
  },
];
