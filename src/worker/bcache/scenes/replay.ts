// The scene of a power cut: the opened journal before it, and after three steps of the recovery.

import type { BcacheStack } from '../../../core/bcache/stack.ts';
import type { Script } from '../../scenes/script.ts';
import { KeyLens } from '../keys.ts';
import { openJournal, type OpenedJournal } from '../opened-journal.ts';

export interface ReplayScene {
  kind: 'replay';
  before: OpenedJournal;
  /** The entries have been found, and the tree has been read from the SSD. */
  walked: OpenedJournal;
  replayed: OpenedJournal;
  /** All that were replayed, shown or not. */
  entries: number;
  keys: number;
}

export function replayScript(room: number): Script<BcacheStack> {
  const open = (stack: BcacheStack): OpenedJournal =>
    openJournal(new KeyLens(stack, 0), { entries: room, focus: null });
  return {
    begins: ({ type }) => type === 'power-cut',
    count: ({ powerCuts }) => powerCuts,
    looksAhead: false,
    record(stackBefore) {
      const before = open(stackBefore);
      let found: Pick<ReplayScene, 'walked' | 'entries' | 'keys'> | null = null;
      return {
        scene: null,
        hear(event, stack) {
          if (event.type !== 'recovery-step') return event.type === 'set-failed';
          if (event.phase === 'walk-btree') {
            const { entries } = stack.bcache.state.recovery;
            const keys = entries.reduce((sum, entry) => sum + entry.keys.length, 0);
            found = { walked: open(stack), entries: entries.length, keys };
          }
          if (event.phase === 'replay' && found)
            this.scene = { kind: 'replay', before, ...found, replayed: open(stack) };
          return this.scene !== null;
        },
      };
    },
  };
}
