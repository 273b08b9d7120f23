// The btree. In its summary a node is a bar that fills as bsets are appended to it.

import { cluster, hierarchy, type HierarchyPointNode } from 'd3-hierarchy';
import { useRef, type ReactElement } from 'react';
import { formatCount, plural } from '../../core/base/units.ts';
import type { BtreeView, NodeBox } from '../../worker/bcache/btree.ts';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { css } from '../shared/palette.ts';
import { Panel } from '../shared/Panel.tsx';
import { pressable } from '../shared/pressable.ts';
import { useSize, type Size } from '../shared/use-size.ts';
import { select } from '../store/actions.ts';
import { useRun, useSystemView } from '../store/store.ts';
import { nodeLabel } from './node-label.ts';
import { OpenedOrSummary } from './OpenedOrSummary.tsx';

const LEGEND: LegendItem[] = [
  { label: 'keys on the SSD', colour: 'btree' },
  { label: 'only in the journal', colour: 'journal' },
  { label: 'room', colour: 'empty' },
  { label: 'awaits GC', colour: 'sweep' },
];
const WIDEST_BOX = 150;
const LABEL_HEIGHT = 15;
const CHARACTER_WIDTH = 6.4;
/** What stands under the leaves: the first of these that fits under them all. */
const LEAF_TEXTS: ((box: NodeBox) => string)[] = [
  ({ from, to, keys }) => `sectors ${from} to ${to}: ${plural(keys, 'key')}`,
  ({ from, to }) => `${from} to ${to}`,
  ({ from }) => `from ${from}`,
  ({ keys }) => plural(keys, 'key'),
  ({ keys }) => formatCount(keys),
];

function layOut({ levels }: BtreeView, size: Size, boxHeight: number): HierarchyPointNode<NodeBox>[] {
  const childrenOf = (box: NodeBox): NodeBox[] | undefined => {
    const depth = levels.length - 1 - box.level;
    const start = levels[depth][levels[depth].indexOf(box) - 1]?.end ?? -1;
    return levels.at(depth + 1)?.filter((child) => child.end > start && child.end <= box.end);
  };
  const layout = cluster<NodeBox>()
    .size([size.width, 1])
    .separation(() => 1);
  const nodes = layout(hierarchy(levels[0][0], childrenOf)).descendants();
  const span = size.height - boxHeight - LABEL_HEIGHT - 2;
  for (const node of nodes) node.y = 1 + span * (levels.length > 1 ? node.depth / (levels.length - 1) : 0.5);
  return nodes;
}

function Tree({ view, size }: { view: BtreeView; size: Size }): ReactElement {
  const lit = useRun(({ frame }) => frame.inspection?.lit.buckets);
  const litBuckets = lit && new Set(lit);
  const height = Math.max(8, Math.min(90, size.height / (view.levels.length + 1.8)));
  const nodes = layOut(view, size, height);
  const leaves = view.levels[view.levels.length - 1];
  const textOf = LEAF_TEXTS.find((text) =>
    leaves.every((box) => text(box).length * CHARACTER_WIDTH < size.width / leaves.length - 6),
  );
  return (
    <>
      {nodes.map(
        ({ x, y, parent }, i) =>
          parent && (
            <path
              key={i}
              d={`M${parent.x},${parent.y + height}C${parent.x},${(parent.y + height + y) / 2} ${x},${(parent.y + height + y) / 2} ${x},${y}`}
              fill="none"
              stroke={css('dead')}
            />
          ),
      )}
      {nodes.map(({ x, y, depth, data: box }) => {
        const room = size.width / view.levels[depth].length;
        const width = Math.max(
          2,
          Math.min(Math.max(WIDEST_BOX, size.width / 5), room - Math.min(8, room / 4)),
        );
        const label = nodeLabel(box, depth === 0);
        const isLit = !litBuckets || box.buckets.some((bucket) => litBuckets.has(bucket));
        return (
          <g
            key={`${box.level} ${box.end}`}
            transform={`translate(${x - width / 2},${y})`}
            {...pressable(label, () => select({ kind: 'node', level: box.level, end: box.end }))}
          >
            <title>{label}</title>
            <g opacity={isLit ? 1 : 0.25}>
              <rect width={width} height={height} fill={css(box.awaitsGc ? 'sweep' : 'empty')} />
              {!box.awaitsGc && <rect width={width * box.written} height={height} fill={css('btree')} />}
              {!box.awaitsGc && (
                <rect
                  x={width * box.written}
                  width={width * box.unwritten}
                  height={height}
                  fill={css('journal')}
                />
              )}
              <rect width={width} height={height} fill="none" stroke={css('muted')} strokeWidth={0.75} />
            </g>
            {box.level === 0 && (
              <text x={width / 2} y={height + 13} textAnchor="middle" className="muted">
                {textOf?.(box)}
              </text>
            )}
            {depth === 0 && (
              <text x={-6} y={height / 2 + 4} textAnchor="end" className="muted">
                root
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

function Summary(): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const size = useSize(frameRef);
  const view = useSystemView('bcache')?.btree;
  return (
    <>
      <div className="fill" ref={frameRef}>
        <svg>{view && view.levels.length > 0 && size.width > 0 && <Tree view={view} size={size} />}</svg>
      </div>
      <Legend items={LEGEND} />
    </>
  );
}

export function BtreePanel(): ReactElement {
  const nodes = useRun(({ frame }) => frame.figures.cache?.btree_nodes ?? 0);
  return (
    <Panel
      title="Btree"
      className="btree"
      caption={
        nodes > 0
          ? `The index from sectors to buckets, in ${plural(nodes, 'node')}`
          : 'The index is not in memory now'
      }
    >
      <OpenedOrSummary title="Btree">
        <Summary />
      </OpenedOrSummary>
    </Panel>
  );
}
