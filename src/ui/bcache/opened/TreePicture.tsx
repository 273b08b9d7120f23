// The opened btree from top to bottom, and the path of a lookup through it.

import type { ReactElement } from 'react';
import { clamp } from '../../../core/base/units.ts';
import type { KeyCard } from '../../../worker/bcache/cards.ts';
import type { Lookup, OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import type { Size } from '../../shared/use-size.ts';
import { curve, Traveller, type Point } from './glyphs.tsx';
import { LeafRows, rowPlace, windowEdges, type LeafHandlers } from './LeafRows.tsx';
import { Pointers, wiringOf, type Wiring } from './Pointers.tsx';
import { addressLine, STRIP_HEIGHT, treeLayout, type TreeLayout } from './tree-layout.ts';
import { footOf, openedPlaces, topOf, TreeLevels } from './TreeLevels.tsx';

/** Through the nodes, into the window, down the bsets, and on to the bucket if it finds a live key. */
function lookupPath(
  tree: OpenedTree,
  { found }: Lookup,
  layout: TreeLayout,
  x: number,
  wiring: Wiring,
): string {
  const boxes = openedPlaces(tree.levels, layout);
  const [from, to] = windowEdges(tree, layout);
  const key = found && wiring.keys[found.key];
  const stops: Point[] = [
    ...boxes.flatMap((box) => [topOf(box), footOf(box)]),
    { x: (from + to) / 2, y: layout.leafY },
    { x: (from + to) / 2, y: layout.stripY + STRIP_HEIGHT },
    { x, y: rowPlace(layout, 0, tree.rows.length).y },
    { x, y: layout.keysY + (key ? 0 : 12) },
    ...(key?.to && key.card.state !== 'stale' ? [key.from, key.to] : []),
  ];
  return stops.map((stop, i) => (i === 0 ? `M${stop.x},${stop.y}` : curve(stops[i - 1], stop))).join('');
}

interface Props {
  tree: OpenedTree;
  size: Size;
  marking: string | null;
  /** Without them it is a picture of the past, and cannot be poked. */
  handlers?: LeafHandlers & { onPick: (card: KeyCard) => void };
}

export function TreePicture({ tree, size, marking, handlers }: Props): ReactElement {
  const layout = treeLayout(size, tree.levels.length);
  const lookup = marking === null ? tree.lookup : null;
  const keys = tree.keys.map(({ key }) => key);
  const line = addressLine(keys, lookup?.position ?? null, layout.left + 2, layout.right - 2);
  const wiring = wiringOf(tree, layout, line);
  const boxes = openedPlaces(tree.levels, layout);
  // On a key it stays clear of the edges, so that there is no doubt which key it meets.
  const met = lookup?.found && wiring.keys[lookup.found.key].box;
  const [exact, inset] = [line.xOf((lookup?.position ?? 0) + 0.5), Math.min(9, (met?.width ?? 0) / 2)];
  const x = met ? clamp(exact, met.x + inset, met.x + met.width - inset) : exact;
  const path = lookup && lookupPath(tree, lookup, layout, x, wiring);
  const row = lookup?.found && rowPlace(layout, lookup.found.row, tree.rows.length);
  return (
    <>
      <LeafRows {...{ tree, layout, line, handlers }} box={boxes[boxes.length - 1]} />
      {path && (
        <g key={lookup.position} className="lookup" data-testid="lookup">
          <path d={path} pathLength={1} />
          <circle
            cx={x}
            cy={row ? row.y + row.height / 2 : layout.keysY + 12}
            r={4.5}
            data-found={Boolean(row)}
          />
        </g>
      )}
      <TreeLevels levels={tree.levels} layout={layout} isLive={handlers !== undefined} />
      <Pointers {...{ wiring, layout, marking }} onPick={handlers?.onPick} />
      {path && <Traveller key={`at ${lookup.position}`} path={path} className="seeker" />}
    </>
  );
}
