// A journal entry and a leaf, each as a card that holds keys.

import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../core/base/units.ts';
import { startOf } from '../../../core/bcache/format/bkey.ts';
import type { KeyCard } from '../../../worker/bcache/cards.ts';
import type { EntryCard, LeafCard } from '../../../worker/bcache/opened-journal.ts';
import { css } from '../../shared/palette.ts';
import { pressable } from '../../shared/pressable.ts';
import { select } from '../../store/actions.ts';
import { fitting, Label, rangeText, Tag, tint, type Box } from './glyphs.tsx';
import { chipPlaces, type JournalLayout } from './journal-layout.ts';
import { keyText } from './tree-words.ts';

interface ChipsProps<Key extends KeyCard> {
  keys: Key[];
  keyCount: number;
  places: Box[];
  isLit?: (key: Key) => boolean;
  isLive: boolean;
}

/** If they do not all fit, the last place says how many are left out. The table gives the keyboard the same keys. */
function Chips<Key extends KeyCard>({
  keys,
  keyCount,
  places,
  isLit,
  isLive,
}: ChipsProps<Key>): ReactElement {
  const shown = keys.slice(0, keyCount > places.length ? places.length - 1 : keyCount);
  const rest = places.at(shown.length);
  const left = formatCount(keyCount - shown.length);
  return (
    <>
      {shown.map((card, i) => (
        <g
          key={i}
          className="chip"
          data-key={JSON.stringify([startOf(card.key), card.key.end])}
          data-lit={isLit?.(card)}
          cursor={isLive ? 'pointer' : undefined}
          onPointerDown={isLive ? () => select({ kind: 'key', key: card.key }) : undefined}
        >
          <title>{keyText(card)}</title>
          <Tag {...places[i]} state={card.state} text={card.place} />
        </g>
      ))}
      {rest && keyCount > shown.length && (
        <Label x={rest.x + rest.width / 2} y={rest.y + rest.height / 2} className="muted">
          {fitting(rest.width + 6, `+${left} more`, `+${left}`)}
        </Label>
      )}
    </>
  );
}

interface Props {
  box: Box;
  layout: JournalLayout;
  /** The bucket of the leaf whose keys are picked out. */
  litLeaf: number | null;
  isLive: boolean;
}

export function Entry({
  entry,
  box,
  layout,
  litLeaf,
  isLive,
  isReplayed,
}: Props & { entry: EntryCard; isReplayed: boolean }): ReactElement {
  const { seq, state, keys, keyCount } = entry;
  const [colour, middle] = [
    state === 'obsolete' ? ('dead' as const) : ('journal' as const),
    box.x + box.width / 2,
  ];
  return (
    <g className="entry" data-entry={seq} data-state={state} data-keys={keyCount} data-replayed={isReplayed}>
      <rect {...box} rx={5} style={{ fill: tint(colour, state === 'open' ? 0 : 16), stroke: css(colour) }} />
      <Label x={middle} y={box.y + 11} className="strong">
        {fitting(box.width - 4, `entry ${formatCount(seq)}`, formatCount(seq))}
      </Label>
      {keyCount === 0 && (
        <Label x={middle} y={box.y + 32} className="muted">
          no keys
        </Label>
      )}
      <Chips
        {...{ keys, keyCount, isLive }}
        places={chipPlaces(layout, box, 'entry')}
        isLit={({ leaf }) => state !== 'obsolete' && leaf !== null && leaf === litLeaf}
      />
    </g>
  );
}

export function Leaf({ leaf, box, layout, litLeaf, isLive }: Props & { leaf: LeafCard }): ReactElement {
  const { bucket, end, keys, keyCount, pinnedSeq } = leaf;
  const [middle, range] = [box.x + box.width / 2, rangeText(leaf)];
  const label = `Leaf for sectors ${range}, in bucket ${bucket}, with ${plural(keyCount, 'unsaved key')}`;
  return (
    <g
      data-leaf={bucket}
      data-pins={pinnedSeq}
      {...(isLive && pressable(label, () => select({ kind: 'node', level: 0, end })))}
    >
      <rect
        {...box}
        className="node"
        data-opened={bucket === litLeaf}
        rx={5}
        style={{ fill: tint('btree', 22) }}
      />
      <Label x={middle} y={box.y + 10} className="strong">
        {fitting(
          box.width - 4,
          `unsaved keys of the leaf in bucket ${bucket}`,
          `for the leaf in bucket ${bucket}`,
          `for bucket ${bucket}`,
          `for ${bucket}`,
        )}
      </Label>
      <Label x={middle} y={box.y + 23} className="muted">
        {fitting(box.width - 4, `sectors ${range}`, range, `from ${leaf.from}`)}
      </Label>
      <Chips {...{ keys, keyCount }} places={chipPlaces(layout, box, 'leaf')} isLive={false} />
    </g>
  );
}
