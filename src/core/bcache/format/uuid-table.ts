// The uuid table: 128 bytes for each volume, beginning with its backing device's UUID.
// A volume's slot is the inode number in its keys.

import { sameBytes } from '../../base/bytes.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import type { BKey } from './bkey.ts';

const SLOT_BYTES = 128;

/** The used slots, without the zeros that fill the rest of the table. */
export function encodeUuidTable(uuids: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(uuids.length * SLOT_BYTES);
  uuids.forEach((uuid, slot) => bytes.set(uuid, slot * SLOT_BYTES));
  return bytes;
}

/** The slot of a backing device, or −1. */
export function findUuidSlot(image: Image, table: BKey, uuid: Uint8Array): number {
  const bytes = peekBytes(image, table.cacheSector, table.sectors);
  for (let offset = 0; offset < bytes.length; offset += SLOT_BYTES) {
    if (sameBytes(bytes.subarray(offset, offset + uuid.length), uuid)) return offset / SLOT_BYTES;
  }
  return -1;
}
