// A split or a compaction: each key is a tile, and the live ones move, in order, to new buckets.

import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../core/base/units.ts';
import type { ReshapeScene } from '../../../worker/bcache/scenes/reshape.ts';
import type { LegendItem } from '../../shared/Legend.tsx';
import { css } from '../../shared/palette.ts';
import type { Size } from '../../shared/use-size.ts';
import type { Beat } from './beat.ts';
import { fitting, Label, link, placed, STATE_COLOURS, tint, type Point } from './glyphs.tsx';

/** From `Copying` on, each step fills one new leaf, and the step after those frees the old one. */
const Step = { Full: 0, Sorted: 1, Copying: 2 } as const;
const [PARENT_HEIGHT, LEAVES_Y, HEADING] = [26, 62, 48];

const ROOM: LegendItem = { label: 'room', colour: 'empty' };

function Picture({ scene, step, size }: { scene: ReshapeScene; step: number; size: Size }): ReactElement {
  const { old, fresh, tiles, slots, wasRoot, counts } = scene;
  const leaves = [{ ...old, keys: counts.live + counts.covered + counts.useless }, ...fresh];
  const isDone = step === Step.Copying + fresh.length;
  const room = Math.min(300, size.width / leaves.length);
  const inner = { width: room - (room > 150 ? 40 : 14), height: size.height - LEAVES_Y - HEADING - 8 };
  let columns = 4;
  while ((inner.width / columns) * Math.ceil(slots / columns) > inner.height) columns++;
  const cell = inner.width / columns;
  const middleOf = (leaf: number): number => size.width / 2 + (leaf - (leaves.length - 1) / 2) * room;
  const slotAt = (leaf: number, slot: number): Point => ({
    x: middleOf(leaf) - inner.width / 2 + (slot % columns) * cell,
    y: LEAVES_Y + HEADING + Math.floor(slot / columns) * cell,
  });
  const parent = !wasRoot ? 'parent node' : fresh.length > 1 ? 'new root' : 'journal';
  const hasParent = parent !== 'new root' || isDone;
  const foot = { x: size.width / 2, y: 2 + PARENT_HEIGHT };
  const tile = { width: cell * 0.84, height: cell * 0.84, rx: cell / 7 };
  const taken = new Set(tiles.map(({ slot }) => slot));
  // A bset is written in whole blocks. Only a leaf that GC rewrites has any room after its last one.
  const gapsEnd = scene.change === 'rewrite' ? (tiles.at(-1)?.slot ?? 0) : slots;

  return (
    <>
      <g className="glides" style={{ opacity: Number(hasParent) }}>
        <rect
          className="node"
          x={foot.x - 60}
          y={2}
          width={120}
          height={PARENT_HEIGHT}
          rx={4}
          style={{ fill: tint(parent === 'journal' ? 'journal' : 'btree') }}
        />
        <Label x={foot.x} y={2 + PARENT_HEIGHT / 2}>
          {parent}
        </Label>
      </g>
      {leaves.map((leaf, i) => {
        const [x, isOld] = [middleOf(i), i === 0];
        const range = fitting(
          inner.width,
          `sectors ${leaf.from} to ${leaf.to}`,
          `${leaf.from} to ${leaf.to}`,
        );
        const name = isOld && isDone ? 'freed' : plural(leaf.keys, 'key');
        return (
          <g key={i} className="glides" style={{ opacity: Number(isOld || step >= Step.Copying + i - 1) }}>
            <path
              className="child glides"
              d={link(foot, { x, y: LEAVES_Y })}
              style={{ opacity: Number(hasParent && isOld !== isDone) }}
            />
            <rect
              className="leaf"
              data-freed={isOld && isDone}
              x={x - inner.width / 2 - 5}
              y={LEAVES_Y}
              width={inner.width + 9}
              height={HEADING + Math.ceil(slots / columns) * cell + 4}
              rx={7}
            />
            {(range
              ? [`${isOld ? 'old' : 'new'} leaf in bucket ${leaf.bucket}`, range, name]
              : [`bucket ${leaf.bucket}`, `from ${leaf.from}`, `to ${leaf.to}`]
            ).map((text, line) => (
              <Label
                key={line}
                x={x}
                y={LEAVES_Y + 11 + line * 13}
                className={line === 0 ? 'strong' : 'muted'}
              >
                {fitting(
                  inner.width,
                  text,
                  text.split(' ').slice(-2).join(' '),
                  text.split(' ').at(-1) ?? '',
                )}
              </Label>
            ))}
            {Array.from({ length: slots }, (_, slot) => {
              const at = slotAt(i, slot);
              return isOld && !isDone && slot < gapsEnd ? (
                <circle
                  key={slot}
                  cx={at.x + tile.width / 2}
                  cy={at.y + tile.width / 2}
                  r={cell / 8}
                  fill={css('dead')}
                  opacity={Number(!taken.has(slot))}
                />
              ) : (
                <rect key={slot} {...at} {...tile} fill={css('empty')} opacity={0.55} />
              );
            })}
          </g>
        );
      })}
      {tiles.map(({ slot, bset, state, fate, rank, to }, i) => {
        const isDead = fate !== 'live' && step >= Step.Sorted;
        const hasMoved = to !== null && step >= Step.Copying + to.leaf;
        return (
          <g
            key={slot}
            className="glides"
            data-fate={fate}
            style={{
              ...placed(hasMoved ? slotAt(to.leaf + 1, to.slot) : slotAt(0, slot)),
              opacity: isDead && isDone ? 0 : 1,
              transitionDelay: `${hasMoved ? (1.4 * to.slot) / slots : 0}s`,
            }}
          >
            <rect
              {...tile}
              style={{ fill: isDead ? css('dead') : tint(STATE_COLOURS[state], 35 + 65 * rank) }}
            />
            {isDead && (
              <path
                className="cross"
                d={`M0,0l${tile.width},${tile.width}M${tile.width},0L0,${tile.width}`}
              />
            )}
            {!hasMoved && bset !== tiles[i - 1]?.bset && <path className="arrow" d={`M-1,-1v${cell}`} />}
          </g>
        );
      })}
    </>
  );
}

function sentencesOf({ change, old, fresh, counts, wasRoot }: ReshapeScene): string[] {
  const dead = counts.covered + counts.useless;
  const causes = [
    counts.covered > 0 &&
      `Newer keys cover ${counts.covered === dead ? 'them' : formatCount(counts.covered)}`,
    counts.useless > 0 &&
      `${counts.useless === dead ? 'They' : formatCount(counts.useless)} are stale or have no data`,
  ];
  const reason = change === 'rewrite' ? 'GC rewrites' : 'There is no room for another bset in';
  const copies =
    fresh.length > 1
      ? [
          `The live keys would nearly fill a new leaf, so the leaf splits. The lower ${formatCount(fresh[0].keys)} are copied, in order, to bucket ${fresh[0].bucket}.`,
          `The other ${formatCount(fresh[1].keys)}, from sector ${fresh[1].from} on, are copied to bucket ${fresh[1].bucket}.`,
        ]
      : [
          `Only the live keys are copied, in order, to bucket ${fresh[0].bucket}. They make one bset, with room after it.`,
        ];
  const parent = !wasRoot
    ? 'The parent now points'
    : fresh.length > 1
      ? 'A new root points'
      : 'The journal now points';
  return [
    `${reason} the leaf in bucket ${old.bucket}. It has ${plural(old.bsets, 'bset')}, each sorted by itself.`,
    dead === 0
      ? 'All its keys are live: no newer key covers one, and none is stale.'
      : `${plural(dead, 'key is', 'keys are')} dead. ${causes.filter(Boolean).join(', and ')}.`,
    ...copies,
    `${parent} to the new ${fresh.length > 1 ? 'leaves' : 'leaf'}. Bucket ${old.bucket} is freed${dead > 0 ? ', and the dead keys go with it' : ''}.`,
  ];
}

export function reshapeBeats(scene: ReshapeScene): Beat[] {
  const { keysPerTile, tiles } = scene;
  const unit = keysPerTile > 1 ? `A tile stands for ${keysPerTile} keys.` : 'A tile is a key.';
  const kinds = (['dirty', 'clean'] as const).filter((kind) => tiles.some(({ state }) => state === kind));
  const legend: LegendItem[] = [
    ...kinds.map((colour) => ({ label: `${colour}, fainter for lower sectors`, colour })),
    { label: 'dead', colour: 'dead' },
    { label: 'gap that cannot be used', colour: 'dead', shape: 'dot' },
    { label: 'a bset begins', colour: 'ink', shape: 'line' },
  ];
  return sentencesOf(scene).map((sentence, step) => ({
    sentence: step === Step.Full ? `${sentence} ${unit}` : sentence,
    legend: step >= Step.Copying || scene.change === 'rewrite' ? [...legend, ROOM] : legend,
    leastHeight: 270,
    draw: (size) => <Picture {...{ scene, step, size }} />,
  }));
}
