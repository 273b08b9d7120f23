// The way from the root down to the opened leaf. Each node shows the sectors that it answers for, and how full it is.

import type { ReactElement } from 'react';
import type { OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import { css } from '../../shared/palette.ts';
import { pressable } from '../../shared/pressable.ts';
import { select } from '../../store/actions.ts';
import { nodeLabel } from '../node-label.ts';
import { fitting, Label, link, rangeText, tint, type Box, type Point } from './glyphs.tsx';
import { NODE_HEIGHT, type TreeLayout } from './tree-layout.ts';

const WIDEST_NODE = 210;

export function nodePlace(
  { width, levelStep }: TreeLayout,
  depth: number,
  index: number,
  count: number,
): Box {
  const room = Math.min((width - 2) / count, WIDEST_NODE + 20);
  const own = Math.min(WIDEST_NODE, room - 5);
  const x = width / 2 + (index - (count - 1) / 2) * room - own / 2;
  return { x, y: 2 + depth * levelStep, width: own, height: NODE_HEIGHT };
}

export function topOf({ x, y, width }: Box): Point {
  return { x: x + width / 2, y };
}

export function footOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height };
}

export function openedPlaces(levels: OpenedTree['levels'], layout: TreeLayout): Box[] {
  return levels.map(({ boxes, opened }, depth) => nodePlace(layout, depth, opened, boxes.length));
}

interface Props {
  levels: OpenedTree['levels'];
  layout: TreeLayout;
  /** In a scene, nothing can be selected. */
  isLive: boolean;
}

export function TreeLevels({ levels, layout, isLive }: Props): ReactElement {
  const parents = openedPlaces(levels, layout);
  return (
    <>
      {levels.flatMap(({ boxes, opened }, depth) =>
        boxes.map((box, i) => {
          const place = nodePlace(layout, depth, i, boxes.length);
          const { x, y, width, height } = place;
          const [middle, inner] = [x + width / 2, width - 6];
          const kind = depth === 0 ? 'root' : box.level === 0 ? 'leaf' : 'node';
          const count = box.buckets.length;
          const name = count > 1 ? `${count} ${box.level === 0 ? 'leaves' : 'nodes'}` : kind;
          const range = fitting(inner, `sectors ${rangeText(box)}`, rangeText(box));
          const heading = fitting(inner, count > 1 ? name : `${name} in bucket ${box.buckets[0]}`, name);
          const label = nodeLabel(box, depth === 0);
          const open = (): void => select({ kind: 'node', level: box.level, end: box.end });
          return (
            <g key={`${box.level} ${box.end}`} {...(isLive && pressable(label, open))}>
              <title>{label}</title>
              {depth > 0 && <path className="edge" d={link(footOf(parents[depth - 1]), topOf(place))} />}
              {count > 1 && (
                <path className="node" fill="none" d={`M${x + 3},${y + height + 3}h${inner}m-3,3H${x + 6}`} />
              )}
              <rect
                {...place}
                rx={4}
                className="node"
                data-opened={i === opened}
                style={{ fill: box.awaitsGc ? tint('sweep', 45) : tint('btree', i === opened ? 30 : 10) }}
              />
              <Label x={middle} y={y + 9} className={range ? 'muted' : ''}>
                {range ? heading : fitting(inner, `from ${box.from}`, box.from)}
              </Label>
              <Label x={middle} y={y + 21}>
                {range || fitting(inner, `to ${box.to}`, box.to)}
              </Label>
              <g transform={`translate(${x + 3},${y + height - 6})`}>
                <rect width={inner} height={3} fill={css('empty')} />
                <rect width={inner * (box.written + box.unwritten)} height={3} fill={css('journal')} />
                <rect width={inner * box.written} height={3} fill={css('btree')} />
              </g>
            </g>
          );
        }),
      )}
    </>
  );
}
