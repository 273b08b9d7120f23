// The btree, opened: what the user is looking at, the controls that change it, and the scenes on offer.

import { useRef, useState, type ReactElement } from 'react';
import { startOf } from '../../../core/bcache/format/bkey.ts';
import type { Selection } from '../../../worker/inspect/selection.ts';
import type { Scene } from '../../../worker/scenes/script.ts';
import { Icon } from '../../shared/Icon.tsx';
import { useIsPlain } from '../../shared/wished-picture.ts';
import { select } from '../../store/actions.ts';
import { usePage, useRun, useSystemView } from '../../store/store.ts';
import { gcNarration } from '../sentences.ts';
import type { Beat } from './beat.ts';
import { reshapeBeats } from './reshape-scene.tsx';
import { SectorForm } from './SectorForm.tsx';
import { PictureFrame, usePlaceWidth, useRoom } from './PictureFrame.tsx';
import { staleBeats } from './stale-beats.tsx';
import { gcBeats, TREE_LEGEND, treeBeat } from './tree-beats.tsx';
import { leastTreeHeight, treeLayout } from './tree-layout.ts';
import { treeSentence, treeTable } from './tree-words.ts';
import { useLookup } from './use-lookup.ts';
import { useOpened } from './use-opened.ts';
import { useScene, type SceneOffer } from './use-scene.ts';

/** How many times more keys the window holds than can be labelled. */
const ZOOMS = [0.5, 1, 2, 6, 18];

const OFFERS: SceneOffer[] = [
  {
    kind: 'stale',
    label: 'Stale key',
    none: 'No bucket with data in it has been reused, and none will be soon. That begins when the cache is full.',
    isCue: (event) => event.type === 'bucket-invalidated' && event.staleSectors > 0,
  },
  {
    kind: 'compaction',
    label: 'Compaction',
    none: 'No leaf has been compacted, and none will be soon. That happens when a full leaf has many dead keys.',
    isCue: (event) => event.type === 'nodes-replaced' && event.level === 0 && event.change === 'compact',
  },
  {
    kind: 'split',
    label: 'Split',
    none: 'No leaf has split, and none will soon. That happens when a leaf is nearly full of live keys.',
    isCue: (event) => event.type === 'nodes-replaced' && event.level === 0 && event.change === 'split',
  },
  {
    kind: 'gc',
    label: 'GC',
    none: 'There has been no GC, and none is due soon. The console’s command gc starts one.',
    isCue: (event) => event.type === 'gc-finished' && event.gainedBuckets > 0,
  },
];

const NO_TREE: Beat = {
  sentence: 'The btree is not in memory. It is still on the SSD, where a recovery can read it.',
  legend: TREE_LEGEND,
  leastHeight: 0,
  draw: () => null,
};

function beatsOf(scene: Scene): Beat[] {
  if (scene.kind === 'replay') return [];
  return scene.kind === 'stale'
    ? staleBeats(scene)
    : scene.kind === 'gc'
      ? gcBeats(scene)
      : reshapeBeats(scene);
}

export function OpenedTree(): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const room = useRoom(frameRef);
  const view = useSystemView('bcache');
  const run = useRun(({ frame }) => frame.run);
  const narration = useRun(({ frame }) => frame.narration);
  const selection = usePage((page) => page.view.selection);
  const { lookup, leaf, request } = useLookup();
  const isPlain = useIsPlain();
  const [zoom, setZoom] = useState(1);
  // The window stays where the user has put it until the selection changes. `position` is a lookup picked by a click.
  const [moved, setMoved] = useState<{
    run: number;
    selection: Selection | null;
    centre: number;
    position?: number;
  }>();
  const own = moved?.run === run && moved.selection === selection ? moved : undefined;

  const tree = view?.openedTree ?? null;
  const levels = view?.btree.levels.length ?? 1;
  const layout = treeLayout(
    { width: room.width, height: Math.max(room.height, leastTreeHeight(levels)) },
    levels,
  );
  const placeWidth = usePlaceWidth();
  const labelled = Math.max(
    2,
    Math.floor((layout.right - layout.left) / Math.max(46, 1.02 * placeWidth + 4)),
  );
  const gcSentence = gcNarration(narration);
  useOpened('openedTree', {
    lookup: own?.position ?? lookup,
    leaf,
    centre: own?.centre ?? null,
    followsGc: gcSentence !== null,
    keys: Math.max(2, Math.round(labelled * ZOOMS[zoom])),
    rows: layout.mostRows,
    boxes: Math.floor(room.width / Math.max(110, placeWidth + 44)),
  });
  const scene = useScene('btree', OFFERS, room.width > 0 ? Math.max(4, labelled) : 0);

  const centreOn = (centre: number): void => setMoved({ ...own, run, selection, centre });
  const visited =
    narration?.event.type === 'gc-visited' && narration.event.level === 0 ? narration.event : null;
  const present = tree
    ? treeBeat(gcSentence ?? treeSentence(tree, own?.position === undefined ? request : null), {
        tree,
        marking: visited && String(visited.bucket),
        handlers: {
          onCentre: centreOn,
          onLookUp: (position) => setMoved({ run, selection, centre: tree.window.centre, position }),
          onPick: ({ key }) => {
            const picked: Selection = { kind: 'key', key };
            select(picked);
            setMoved({ run, selection: picked, centre: tree.window.centre, position: startOf(key) });
          },
        },
      })
    : NO_TREE;
  const { earlier = null, later = null } = tree?.window ?? {};
  const buttons = [
    ['Earlier keys', 'back', earlier !== null && (() => centreOn(earlier))],
    ['Later keys', 'step', later !== null && (() => centreOn(later))],
    [
      'Show more keys',
      'minus',
      zoom + 1 < ZOOMS.length && (earlier ?? later) !== null && (() => setZoom(zoom + 1)),
    ],
    ['Show fewer keys', 'plus', zoom > 0 && (() => setZoom(zoom - 1))],
  ] as const;

  return (
    <PictureFrame
      label="The keys of the opened leaf"
      tableOf={() => treeTable(tree)}
      offers={isPlain ? OFFERS.filter(({ kind }) => kind === scene.cued) : OFFERS}
      {...{ frameRef, room, present, scene, beatsOf }}
    >
      <SectorForm />
      {buttons.map(([name, icon, act]) => (
        <button
          key={name}
          className="icon small"
          aria-label={name}
          title={name}
          disabled={!act}
          onClick={act || undefined}
        >
          <Icon name={icon} />
        </button>
      ))}
    </PictureFrame>
  );
}
