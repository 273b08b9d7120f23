// Keys as the inspector lists them, and the buckets, leaves and bands that they tie together.

import { formatCount } from '../../core/base/units.ts';
import { keyOfExtent } from '../../core/bcache/btree/node.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';
import {
  inodeOf,
  KeyKind,
  pointsToBucket,
  positionOf,
  startOf,
  type BKey,
} from '../../core/bcache/format/bkey.ts';
import { bucketOf } from '../../core/bcache/format/layout.ts';
import { findSlot, readUuidTable, type Slot } from '../../core/bcache/format/uuid-table.ts';
import type { BcacheStack } from '../../core/bcache/stack.ts';
import { ImageError } from '../../core/media/image-error.ts';
import { MOST_ROWS, type Inspection, type KeyState, type Row } from '../inspect/inspection.ts';
import { HexDump } from './hex.ts';

declare module '../inspect/selection.ts' {
  interface Selectable {
    /** A node is known by its place in the tree, so the selection follows it from bucket to bucket. */
    node: { level: number; end: number };
    key: { key: BKey };
  }
}

/** Where a volume's sector 0 lies in the index, or null while the cache holds nothing of the volume. */
export function originOf(stack: BcacheStack, volume: number): number | null {
  const device = stack.bcache.devices.at(volume);
  if (device) return device.isAttached ? device.backing.positionOf(0) : null;
  const flash = stack.flashAt(volume);
  return flash ? positionOf(flash.inode, 0) : null;
}

/** The same during a recovery, when no device is attached yet, but the SSD's uuid table knows them. */
function originInRecovery(stack: BcacheStack, volume: number, slots: Slot[]): number | null {
  const superblock = stack.bcache.devices.at(volume)?.state.superblock;
  const inode = superblock ? findSlot(slots, superblock.uuid) : -1;
  return superblock && inode >= 0 ? positionOf(inode, superblock.dataOffset) : null;
}

function storedSlots({ state, context }: CacheSet): Slot[] {
  const { uuidTable } = state.journal.anchors;
  try {
    return state.slots.length > 0 || uuidTable.sectors === 0
      ? state.slots
      : readUuidTable(context.io.device, uuidTable);
  } catch (error) {
    // The recovery's next step will report it.
    if (error instanceof ImageError) return [];
    throw error;
  }
}

export class KeyLens {
  private slots: Slot[] | undefined;
  readonly set: CacheSet;

  /** `shownDisk` is the one in the band panel. Only its bands light up. */
  constructor(
    private readonly stack: BcacheStack,
    readonly shownDisk: number,
  ) {
    this.set = stack.bcache.set;
  }

  hex(): HexDump {
    return new HexDump(this.set.context.io.device);
  }

  bucketOf(key: BKey): number {
    return bucketOf(this.set.context.layout, key.cacheSector);
  }

  isStale(key: BKey): boolean {
    return this.set.context.buckets.isStale(this.bucketOf(key), key.gen);
  }

  isLive(key: BKey): boolean {
    return pointsToBucket(key.kind) && !this.isStale(key);
  }

  stateOf(key: BKey): KeyState {
    if (!pointsToBucket(key.kind)) return key.kind === KeyKind.Check ? 'check' : 'invalidation';
    if (this.isStale(key)) return 'stale';
    const shift = key.cacheSector - startOf(key);
    const isInTree = this.keysIn(startOf(key), key.end).some(
      (held) => held.kind === key.kind && held.cacheSector - startOf(held) === shift,
    );
    return !isInTree ? 'overwritten' : key.kind === KeyKind.Dirty ? 'dirty' : 'clean';
  }

  originOf(volume: number): number | null {
    const origin = originOf(this.stack, volume);
    if (origin !== null || this.set.state.status !== 'recovering') return origin;
    return originInRecovery(this.stack, volume, (this.slots ??= storedSlots(this.set)));
  }

  /** A position as the workload knows it. The volume is −1 for a slot that has been given up. */
  locate(position: number): { volume: number; sector: number } {
    const volume = this.stack.volumes.findIndex(
      (_, i) => inodeOf(this.originOf(i) ?? -1) === inodeOf(position),
    );
    return {
      volume,
      sector: position - ((volume < 0 ? null : this.originOf(volume)) ?? positionOf(inodeOf(position), 0)),
    };
  }

  /** With more than one volume, `b1:` or `f0:` comes first. */
  placeOf(position: number): string {
    const { volume, sector } = this.locate(position);
    const name =
      volume < 0
        ? 'old:'
        : this.stack.volumes.length > 1
          ? `${this.stack.volumes[volume].name.replace(/\B\D+/, '')}:`
          : '';
    return name + formatCount(sector);
  }

  rangeOf(key: BKey): string {
    return `${this.placeOf(startOf(key))} +${key.sectors}`;
  }

  rowOf(key: BKey): Row {
    const target = pointsToBucket(key.kind) ? `${this.bucketOf(key)}, gen ${key.gen}` : 'nowhere';
    return { range: this.rangeOf(key), target, state: this.stateOf(key), link: { kind: 'key', key } };
  }

  /** The tree's keys in a range of positions. */
  keysIn(start: number, end: number, keep: (key: BKey) => boolean = () => true): BKey[] {
    const keys: BKey[] = [];
    this.set.btree.visit(start, end, (...extent) => {
      const key = keyOfExtent(...extent);
      return keep(key) && keys.push(key) >= MOST_ROWS;
    });
    return keys;
  }

  /** The live keys of the data that belongs in a band of the shown disk. */
  keysOfBand(band: number): BKey[] {
    const { backing, isAttached } = this.stack.bcache.devices[this.shownDisk];
    const ranges = isAttached ? this.stack.disks[this.shownDisk].hostRangesOf(band) : [];
    return ranges
      .flatMap(([start, end]) =>
        this.keysIn(backing.start + start, backing.start + end, (key) => this.isLive(key)),
      )
      .slice(0, MOST_ROWS);
  }

  /** The bands that a key's first and last sectors belong in. */
  bandsOf(key: BKey): { disk: number; band: number }[] {
    const { volume } = this.locate(startOf(key));
    const disk = volume < 0 ? undefined : this.stack.disks.at(volume);
    if (!disk || !this.stack.bcache.devices[volume].isAttached) return [];
    const homes = [startOf(key), key.end - 1].map((position) =>
      disk.homeOf(this.stack.bcache.devices[volume].backing.sectorOf(position)),
    );
    return homes
      .filter((home) => home >= 0)
      .map((home) => ({ disk: volume, band: disk.platter.geometry.bandOf(home) }));
  }

  /** The buckets of these keys' data and of their leaves, and their bands. */
  litBy(keys: BKey[]): Inspection['lit'] {
    const buckets = keys.flatMap((key) => [
      this.set.btree.leafAt(startOf(key)).bucket,
      ...(pointsToBucket(key.kind) ? [this.bucketOf(key)] : []),
    ]);
    const bands = keys
      .flatMap((key) => this.bandsOf(key))
      .flatMap(({ disk, band }) => (disk === this.shownDisk ? band : []));
    return { buckets: [...new Set(buckets)], bands: [...new Set(bands)] };
  }
}
