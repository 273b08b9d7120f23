// What the inspector shows in a run of bcache: a bucket, a node, a key, or a band with the keys of its data.

import { plural } from '../../core/base/units.ts';
import { startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import { SUPERBLOCK_SECTOR } from '../../core/bcache/format/superblock.ts';
import type { BcacheStack } from '../../core/bcache/stack.ts';
import type { Disk } from '../../core/disk/disk.ts';
import { inspectBand, selectedBandOf, type BandContents } from '../inspect/inspect-band.ts';
import type { Inspection } from '../inspect/inspection.ts';
import type { Selection } from '../inspect/selection.ts';
import type { Question } from '../questions/question.ts';
import { HexDump } from './hex.ts';
import { inspectBucket } from './inspect-bucket.ts';
import { inspectKey } from './inspect-key.ts';
import { inspectNode } from './inspect-node.ts';
import { KeyLens } from './keys.ts';

function contentsOf(disk: Disk, lens: KeyLens | null, band: number): BandContents {
  const keys = lens?.keysOfBand(band) ?? [];
  const heading = `${plural(keys.length, 'key')} in bcache for this band’s data`;
  const hasSuperblock = disk.platter.geometry.bandOf(Math.max(0, disk.homeOf(SUPERBLOCK_SECTOR))) === band;
  return {
    rows: lens && keys.length > 0 ? [{ heading }, ...keys.map((key) => lens.rowOf(key))] : [],
    buckets: lens?.litBy(keys).buckets ?? [],
    hex: hasSuperblock ? new HexDump(disk).superblock('Backing').rows : [],
  };
}

/** The live key that caches a sector. */
function keyAt(lens: KeyLens, volume: number, sector: number): BKey | null {
  const origin = lens.originOf(volume);
  if (origin === null) return null;
  const position = origin + sector;
  const key =
    position >= 0 ? lens.keysIn(position, lens.set.btree.leafAt(position).key.end).at(0) : undefined;
  return key && startOf(key) === position && lens.isLive(key) ? key : null;
}

/** A key's history is that of its first sector. */
function pastOfKey(lens: KeyLens, key: BKey): Question | undefined {
  const place = lens.locate(startOf(key));
  return place.volume >= 0 && place.sector >= 0 ? { kind: 'sector', ...place } : undefined;
}

export function inspectBcache(
  stack: BcacheStack,
  selection: Selection,
  shownDisk: number,
): Inspection | null {
  const { set, devices } = stack.bcache;
  const lens = set.hasTree ? new KeyLens(stack, shownDisk) : null;
  if (selection.kind === 'bucket')
    return lens && selection.bucket < set.context.layout.buckets
      ? inspectBucket(lens, selection.bucket)
      : null;
  if (selection.kind === 'key')
    return lens && { ...inspectKey(lens, selection.key), past: pastOfKey(lens, selection.key) };
  if (selection.kind === 'node')
    return lens && inspectNode(lens, set.btree.pathTo(selection.end - 1, selection.level).node);
  const key = lens && selection.kind === 'sector' ? keyAt(lens, selection.volume, selection.sector) : null;
  if (lens && key) return inspectKey(lens, key);
  const band = selectedBandOf(
    stack,
    selection,
    shownDisk,
    devices.at(shownDisk)?.state.superblock.dataOffset,
  );
  const disk = stack.disks[shownDisk];
  return band === null ? null : inspectBand(disk, contentsOf(disk, lens, band), band, true);
}
