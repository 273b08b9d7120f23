// A btree node on disk is a log of bsets: sorted sets of keys, each padded to whole blocks. All the bsets
// of a node carry its random seq, and the log ends at the first block that does not.

import { viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { keyListBytes, pointerWord, readKeys, writeKeys, type BKey } from './bkey.ts';
import { blocksFor, type Layout } from './layout.ts';
import { hasMagic, MAGIC_OFFSET, resemblesMagic, SEQ_OFFSET, type Magics } from './magic.ts';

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
  bsets: { sector: number; keys: BKey[] }[];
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
  const blockBytes = layout.blockSectors * SECTOR_BYTES;
  const seqAt = (block: number): bigint => view.getBigUint64(block * blockBytes + SEQ_OFFSET, true);
  const sectorOf = (block: number): number => key.cacheSector + block * layout.blockSectors;
  const bytesAt = (block: number): Uint8Array => {
    const offset = block * blockBytes;
    return all.subarray(offset, offset + BSET_HEADER_BYTES + 8 * view.getUint32(offset + At.words, true));
  };
  const isIntact = (bytes: Uint8Array): boolean =>
    isSealed(bytes, viewOf(bytes).getUint32(At.version, true) === 0 ? {} : { start: pointerWord(key) });

  const log: NodeLog = { seq: seqAt(0), bsets: [], blocks: 0 };
  const fail = (check: string, block: number = log.blocks): ImageError =>
    new ImageError('Btree node', sectorOf(block), check);
  while (log.blocks < layout.nodeBlocks && seqAt(log.blocks) === log.seq) {
    const bytes = bytesAt(log.blocks);
    const keyBytes = 8 * viewOf(bytes).getUint32(At.words, true);
    if (!hasMagic(bytes, magics.bset)) throw fail('wrong magic number');
    if (bytes.length < BSET_HEADER_BYTES + keyBytes) throw fail('a bset runs past the end of the node');
    if (!isIntact(bytes)) throw fail('wrong checksum');
    if (log.seq === 0n || viewOf(bytes).getUint32(At.version, true) > 1)
      throw fail('a bset’s seq is zero, or its version is not known');
    if (keyBytes === 0 && log.blocks > 0) throw fail('a bset after the first is empty');
    const keys = readKeys(viewOf(bytes), BSET_HEADER_BYTES);
    if (!keys) throw fail('a key runs past the end of its bset');
    log.bsets.push({ sector: sectorOf(log.blocks), keys });
    log.blocks += bsetBlocks(layout, keyBytes);
  }

  // A damaged seq would end the log early, and silently lose keys.
  if (log.blocks < layout.nodeBlocks && resemblesMagic(bytesAt(log.blocks), magics.bset)) {
    const mended = bytesAt(log.blocks).slice();
    viewOf(mended).setBigUint64(MAGIC_OFFSET, magics.bset, true);
    viewOf(mended).setBigUint64(SEQ_OFFSET, log.seq, true);
    if (isIntact(mended)) throw fail('a bset’s seq is damaged');
  }
  for (let block = log.blocks; block < layout.nodeBlocks; block++) {
    if (seqAt(block) === log.seq) throw fail('a bset follows a gap in the log', block);
  }
  return log;
}
