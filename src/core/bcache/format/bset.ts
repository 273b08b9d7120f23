// A btree node on disk is a log of bsets: sorted sets of keys, each padded to whole blocks. All the bsets
// of a node carry its random seq, and the log ends at the first block that does not.

import { viewOf } from '../../base/bytes.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { keyListBytes, pointerWord, readKeys, writeKeys, type BKey } from './bkey.ts';
import { blocksFor, type Layout } from './layout.ts';
import { hasMagic, isSealed, MAGIC_OFFSET, seal, SEQ_OFFSET, type Magics } from './magic.ts';

export const BSET_HEADER_BYTES = 32;

const At = { version: 24, words: 28 } as const;

export interface NodeIdentity {
  /** The key that points to the node. Its position is the node's upper bound. */
  key: BKey;
  seq: bigint;
}

export interface NodeLog {
  seq: bigint;
  /** Oldest first. */
  bsets: BKey[][];
  blocks: number;
}

export function bsetBlocks(layout: Layout, keyBytes: number): number {
  return blocksFor(layout, BSET_HEADER_BYTES + keyBytes);
}

export function encodeBset(keys: readonly BKey[], node: NodeIdentity, magics: Magics): Uint8Array {
  const keyBytes = keyListBytes(keys);
  const bytes = new Uint8Array(BSET_HEADER_BYTES + keyBytes);
  const view = viewOf(bytes);
  view.setBigUint64(MAGIC_OFFSET, magics.bset, true);
  view.setBigUint64(SEQ_OFFSET, node.seq, true);
  view.setUint32(At.version, 1, true);
  view.setUint32(At.words, keyBytes / 8, true);
  writeKeys(view, BSET_HEADER_BYTES, keys);
  return seal(bytes, { start: pointerWord(node.key) });
}

export function readNodeLog(image: Image, layout: Layout, magics: Magics, key: BKey): NodeLog {
  const all = peekBytes(image, key.cacheSector, layout.nodeSectors);
  const view = viewOf(all);
  const log: NodeLog = { seq: view.getBigUint64(SEQ_OFFSET, true), bsets: [], blocks: 0 };
  while (log.blocks < layout.nodeBlocks) {
    const skipSectors = log.blocks * layout.blockSectors;
    const offset = skipSectors * SECTOR_BYTES;
    if (view.getBigUint64(offset + SEQ_OFFSET, true) !== log.seq) break;
    const fail = (check: string): ImageError =>
      new ImageError('Btree node', key.cacheSector + skipSectors, check);
    const keyBytes = 8 * view.getUint32(offset + At.words, true);
    const bytes = all.subarray(offset, offset + BSET_HEADER_BYTES + keyBytes);
    if (!hasMagic(bytes, magics.bset)) throw fail('wrong magic number');
    if (bytes.length < BSET_HEADER_BYTES + keyBytes) throw fail('a bset runs past the end of the node');
    if (!isSealed(bytes, { start: pointerWord(key) })) throw fail('wrong checksum');
    const keys = readKeys(viewOf(bytes), BSET_HEADER_BYTES);
    if (!keys) throw fail('a key runs past the end of its bset');
    log.bsets.push(keys);
    log.blocks += bsetBlocks(layout, keyBytes);
  }
  return log;
}
