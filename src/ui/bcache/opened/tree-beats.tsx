// The opened btree as a beat: for the present, and for each step of a GC's mark and sweep.

import type { ComponentProps } from 'react';
import { plural } from '../../../core/base/units.ts';
import type { OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import type { GcScene } from '../../../worker/bcache/scenes/gc.ts';
import type { LegendItem } from '../../shared/Legend.tsx';
import type { Beat } from './beat.ts';
import { leastTreeHeight } from './tree-layout.ts';
import { TreePicture } from './TreePicture.tsx';

const KEY_LEGEND: LegendItem[] = [
  { label: 'dirty', colour: 'dirty' },
  { label: 'clean copy', colour: 'clean' },
  { label: 'stale or covered', colour: 'dead' },
  { label: 'no data', colour: 'muted', shape: 'ring' },
  { label: 'awaits GC', colour: 'sweep' },
];
const GC_LEGEND: LegendItem[] = [...KEY_LEGEND, { label: 'can now be reused', colour: 'free', shape: 'dot' }];
export const TREE_LEGEND: LegendItem[] = [
  ...KEY_LEGEND,
  { label: 'free', colour: 'free' },
  { label: 'lookup', colour: 'ink', shape: 'line' },
];

export function treeBeat(sentence: string, props: Omit<ComponentProps<typeof TreePicture>, 'size'>): Beat {
  return {
    sentence,
    legend: TREE_LEGEND,
    leastHeight: leastTreeHeight(props.tree.levels.length),
    draw: (size) => <TreePicture {...props} size={size} />,
  };
}

type Stage = keyof GcScene['looks'][0];

function treeAt({ tree, looks }: GcScene, stage: Stage): OpenedTree {
  const levels = tree.levels.map(({ boxes, opened }) => ({
    opened,
    boxes: boxes.map((box, i) => {
      const isVisited = box.level === 0 && i === opened;
      return { ...box, awaitsGc: stage === 'wiped' || (stage === 'visited' && box.awaitsGc && !isVisited) };
    }),
  }));
  const buckets = tree.buckets.map((card, i) => {
    const { before, swept } = looks[i];
    const isReleased = stage === 'swept' && before !== swept && (swept === 'clean' || swept === 'empty');
    return { ...card, look: looks[i][stage], isReleased };
  });
  return { ...tree, levels, buckets };
}

function sweepSentence({ freed, cleaned }: GcScene): string {
  const finds = [
    freed > 0 && `${plural(freed, 'bucket has', 'buckets have')} lost the mark`,
    cleaned > 0 && `${plural(cleaned, 'dirty bucket has', 'dirty buckets have')} turned out clean`,
  ].filter(Boolean);
  return finds.length > 0
    ? `The sweep counts what can be reused: ${finds.join(', and ')}. No data was moved.`
    : 'The sweep counts what can be reused. This time, every bucket with data got its mark back.';
}

export function gcBeats(scene: GcScene): Beat[] {
  const { run, nodes } = scene;
  const sentences: [Stage, string][] = [
    [
      'before',
      `Garbage collection (GC) number ${run} is due. A bucket’s colour is its mark, which says what bcache last knew to be in it.`,
    ],
    ['wiped', 'GC wipes the marks of all buckets that are not being filled or waiting to be.'],
    [
      'visited',
      'GC walks the btree. Each live key sends a mark down its line to its bucket. A stale key, or one without data, sends none.',
    ],
    [
      'walked',
      `GC has done so for every key, in ${plural(nodes, 'node')}. A dirty mark wins over a clean one. No live key leads to a bucket that stays yellow.`,
    ],
    ['swept', sweepSentence(scene)],
  ];
  return sentences.map(([stage, sentence]) => ({
    ...treeBeat(sentence, { tree: treeAt(scene, stage), marking: stage === 'visited' ? stage : null }),
    legend: GC_LEGEND,
  }));
}
