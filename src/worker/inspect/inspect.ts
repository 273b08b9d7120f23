import { startOf } from '../../core/bcache/format/bkey.ts';
import type { AnyStack } from '../../core/systems.ts';
import { inspectBucket } from '../bcache/inspect-bucket.ts';
import { inspectKey } from '../bcache/inspect-key.ts';
import { inspectNode } from '../bcache/inspect-node.ts';
import { KeyLens } from '../bcache/keys.ts';
import { inspectExtent, inspectPoolBucket } from '../pool/inspect.ts';
import type { Question } from '../questions/question.ts';
import { inspectFile, inspectFileBand } from '../shingledfs/inspect-file.ts';
import { inspectBand } from './inspect-band.ts';
import type { Inspection } from './inspection.ts';
import type { Selection } from './selection.ts';

function describe(stack: AnyStack, selection: Selection, shownDisk: number): Inspection | null {
  const bcache = stack.system === 'bcache' ? stack.bcache : null;
  const files = stack.system === 'shingledfs' ? stack : null;
  const pool = stack.system === 'pool' ? stack : null;
  const lens = bcache?.set.hasTree ? new KeyLens(stack, bcache, shownDisk) : null;
  const disk = stack.disks.at(shownDisk);
  const ofBand = (band: number): Inspection | null =>
    !disk || band >= disk.platter.geometry.bands
      ? null
      : files
        ? inspectFileBand(files.fs, band)
        : inspectBand(disk, lens, band, bcache !== null);
  switch (selection.kind) {
    case 'band':
      return pool ? inspectPoolBucket(pool, selection.disk, selection.band) : ofBand(selection.band);
    case 'bucket':
      return lens && selection.bucket < lens.set.context.layout.buckets
        ? inspectBucket(lens, selection.bucket)
        : null;
    case 'file':
      return files && inspectFile(files.fs, selection.path);
    case 'key':
      return lens && inspectKey(lens, selection.key);
    case 'node':
      return lens && inspectNode(lens, lens.set.btree.pathTo(selection.end - 1, selection.level).node);
    case 'sector': {
      // Its extent, its file, the key that caches it, or else its band.
      const { volume, sector } = selection;
      if (pool) return inspectExtent(pool, volume, sector);
      if (files) return inspectFile(files.fs, files.volume.pathAt(sector));
      const position = (lens?.originOf(volume) ?? NaN) + sector;
      const key =
        lens && position >= 0
          ? lens.keysIn(position, lens.set.btree.leafAt(position).key.end).at(0)
          : undefined;
      if (lens && key && startOf(key) === position && lens.isLive(key)) return inspectKey(lens, key);
      const home =
        volume === shownDisk
          ? disk?.homeOf(sector + (bcache?.devices.at(volume)?.state.superblock.dataOffset ?? 0))
          : undefined;
      return disk && home !== undefined && home >= 0 ? ofBand(disk.platter.geometry.bandOf(home)) : null;
    }
  }
}

function pastOf(stack: AnyStack, selection: Selection): Question | undefined {
  if (selection.kind === 'node' || selection.kind === 'file') return undefined;
  if (selection.kind !== 'key') return selection;
  const place =
    stack.system === 'bcache' ? new KeyLens(stack, stack.bcache, 0).locate(startOf(selection.key)) : null;
  return place && place.volume >= 0 && place.sector >= 0 ? { kind: 'sector', ...place } : undefined;
}

/** Null if this run has no such thing. `shownDisk` is the one in the band panel. */
export function inspect(stack: AnyStack, selection: Selection, shownDisk: number): Inspection | null {
  const inspection = describe(stack, selection, shownDisk);
  return inspection && { ...inspection, past: pastOf(stack, selection) };
}
