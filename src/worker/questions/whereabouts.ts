// Where one sector's data is, and how a change in that is put in words.

import { formatCount } from '../../core/base/units.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../../core/bcache/btree/node.ts';
import { KeyKind } from '../../core/bcache/format/bkey.ts';
import type { Payload } from '../../core/media/payload.ts';
import { positionOf } from '../../core/pool/format/keys.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import { originOf } from '../bcache/keys.ts';
import { describeCopies } from '../pool/inspect.ts';
import type { Happening } from './question.ts';

/** A bucket or a band is −1 if the latest data is not there. */
export interface Whereabouts {
  /** The number of the write that it holds; 0 or less for none of this run's. */
  write: number;
  bucket: number;
  gen: number;
  isDirty: boolean;
  stagedIn: number;
  band: number;
  /** In a pool, in words. */
  copies?: string;
}

export function whereabouts(simulation: Simulation, volume: number, sector: number): Whereabouts {
  const { stack } = simulation;
  const found = { write: 0, bucket: -1, gen: 0, isDirty: false, stagedIn: -1, band: -1 };
  if (volume >= stack.volumes.length) return found;
  found.write = simulation.expectedOf(volume).store.read(sector, 1)[0].content;
  if (stack.system === 'pool')
    return {
      ...found,
      copies: describeCopies(stack.pool, stack.pool.trees.extents.at(positionOf(volume, sector))),
    };
  if (stack.system === 'shingledfs') return { ...found, band: stack.volume.bandAt(sector) };
  const bcache = stack.system === 'bcache' ? stack.bcache : null;
  const [btree, origin] = [
    bcache?.set.btree,
    stack.system === 'bcache' && bcache?.set.hasTree ? originOf(stack, volume) : null,
  ];
  if (btree && origin !== null)
    btree.visit(origin + sector, origin + sector + 1, (_start, _end, _shift, tag) => {
      if (btree.nodes.isLive(tag))
        Object.assign(found, {
          bucket: bucketOfTag(tag),
          gen: genOfTag(tag),
          isDirty: kindOfTag(tag) === KeyKind.Dirty,
        });
    });
  const disk = stack.disks.at(volume);
  const onDisk = sector + (bcache?.devices.at(volume)?.state.superblock.dataOffset ?? 0);
  const held: Payload = [];
  disk?.peek(onDisk, 1, held);
  if (!disk || held[0].content !== found.write) return found;
  found.stagedIn = disk.stagedIn(onDisk);
  if (found.stagedIn < 0 && disk.homeOf(onDisk) >= 0)
    found.band = disk.platter.geometry.bandOf(disk.homeOf(onDisk));
  return found;
}

export function describePlace({ bucket, gen, isDirty, stagedIn, band, copies }: Whereabouts): string {
  const places = [
    ...(copies ? [copies] : []),
    ...(bucket >= 0 ? [`${isDirty ? 'dirty' : 'clean'} in bucket ${bucket} (generation ${gen})`] : []),
    ...(stagedIn >= 0 ? [`waiting in band ${stagedIn}, the disk’s persistent cache`] : []),
    ...(band >= 0 ? [`at home in band ${band}`] : []),
  ];
  return places.join(', and ') || 'on no device';
}

function causeOf(before: Whereabouts, now: Whereabouts): string | null {
  if (now.write !== before.write)
    return now.write > 0 ? `Write ${formatCount(now.write)} gave it new data` : 'It was discarded';
  if (now.copies !== before.copies) return 'Its copies changed';
  if (now.bucket !== before.bucket || now.gen !== before.gen)
    return now.bucket < 0
      ? `It left bucket ${before.bucket}`
      : before.bucket < 0
        ? 'The cache took it in'
        : 'It was moved within the cache';
  if (now.isDirty !== before.isDirty)
    return now.isDirty ? 'Recovery made it dirty again' : 'Its key was marked clean';
  if (now.stagedIn === before.stagedIn && now.band === before.band) return null;
  if (before.stagedIn < 0 && before.band < 0)
    return before.isDirty ? 'Writeback copied it to the disk' : 'It reached the disk';
  return before.stagedIn >= 0
    ? 'The disk merged it into its band'
    : now.band >= 0
      ? 'The cleaner moved it'
      : 'The disk’s copy changed';
}

/** Null if nothing has changed. */
export function describeChange(before: Whereabouts, now: Whereabouts, disk: number): Happening | null {
  const cause = causeOf(before, now);
  const band = Math.max(now.stagedIn, now.band);
  const isOnDisk = band >= 0 && (now.bucket < 0 || band !== Math.max(before.stagedIn, before.band));
  const about = isOnDisk
    ? ({ kind: 'band', disk, band } as const)
    : now.bucket >= 0
      ? ({ kind: 'bucket', bucket: now.bucket } as const)
      : null;
  return cause ? { text: `${cause}. It is ${describePlace(now)}.`, about } : null;
}
