// The uuid table: 128 bytes for each volume, beginning with its backing device's UUID.
// A volume's slot is the inode number in its keys. A slot that was given up is never used again.

import { getU64, sameBytes, setU64, viewOf } from '../../base/bytes.ts';
import { randomBytes, type Random } from '../../base/random.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { MAX_VOLUME_SECTORS, type BKey } from './bkey.ts';
import { readLabel } from './label.ts';
import type { Layout } from './layout.ts';

export const SLOT_BYTES = 128;
export const SLOT_FIELDS = {
  uuid: [0, 16],
  label: [16, 32],
  first_reg: [48, 4],
  last_reg: [52, 4],
  invalidated: [56, 4],
  flags: [60, 4],
  sectors: [64, 8],
} as const;
const FLASH_ONLY = 1;
const RETIRED = Uint8Array.from('a03ef8ed3ee1b878c850fc5ecb16cd99'.match(/../g) ?? [], (hex) =>
  parseInt(hex, 16),
);

/** The 128 bytes of a slot. */
export type Slot = Uint8Array;

export function randomUuid(random: Random): Uint8Array {
  const uuid = randomBytes(random, 16);
  uuid[6] = (uuid[6] & 0x0f) | 0x40; // version 4
  uuid[8] = (uuid[8] & 0x3f) | 0x80;
  return uuid;
}

export function formatUuid(uuid: Uint8Array): string {
  const hex = Array.from(uuid, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function slotCount(layout: Layout): number {
  return (layout.metaSectors * SECTOR_BYTES) / SLOT_BYTES;
}

/** `flashSectors` is 0 for a backing device. */
export function newSlot(uuid: Uint8Array, flashSectors: number): Slot {
  const slot = new Uint8Array(SLOT_BYTES);
  slot.set(uuid);
  viewOf(slot).setUint32(SLOT_FIELDS.flags[0], flashSectors > 0 ? FLASH_ONLY : 0, true);
  setU64(viewOf(slot), SLOT_FIELDS.sectors[0], flashSectors);
  return slot;
}

export function retiredSlot(): Slot {
  return newSlot(RETIRED, 0);
}

export function uuidOfSlot(slot: Slot): Uint8Array {
  return slot.subarray(0, 16);
}

export function kindOfSlot(slot: Slot | undefined): 'free' | 'retired' | 'backing' | 'flash' {
  if (!slot || !uuidOfSlot(slot).some(Boolean)) return 'free';
  if (sameBytes(uuidOfSlot(slot), RETIRED)) return 'retired';
  return slot[SLOT_FIELDS.flags[0]] & FLASH_ONLY ? 'flash' : 'backing';
}

export function labelOfSlot(slot: Slot): string {
  return readLabel(slot, SLOT_FIELDS.label[0]);
}

/** Only damage leaves keys under a free slot. Retiring it keeps a new volume from taking them for its own. */
export function retireIfFree(slots: Slot[], inode: number): void {
  if (kindOfSlot(slots.at(inode)) !== 'free') return;
  while (slots.length < inode) slots.push(new Uint8Array(SLOT_BYTES));
  slots[inode] = retiredSlot();
}

export interface FlashSlot {
  inode: number;
  sectors: number;
}

/** In the order in which Linux numbers them. */
export function flashSlotsOf(slots: Slot[]): FlashSlot[] {
  return slots.flatMap((slot, inode) =>
    kindOfSlot(slot) === 'flash' ? { inode, sectors: getU64(viewOf(slot), SLOT_FIELDS.sectors[0]) } : [],
  );
}

export function hasUsableSize({ sectors }: FlashSlot): boolean {
  return sectors > 0 && sectors <= MAX_VOLUME_SECTORS;
}

/** The flash-only volumes that can be started. */
export function flashVolumesOf(slots: Slot[]): FlashSlot[] {
  return flashSlotsOf(slots).filter(hasUsableSize);
}

/** The slot of a backing device, or −1. */
export function findSlot(slots: Slot[], uuid: Uint8Array): number {
  return slots.findIndex((slot) => sameBytes(uuidOfSlot(slot), uuid));
}

/** Without the zeros that fill the rest of the table. */
export function encodeUuidTable(slots: Slot[]): Uint8Array {
  const bytes = new Uint8Array(slots.length * SLOT_BYTES);
  slots.forEach((slot, i) => bytes.set(slot, i * SLOT_BYTES));
  return bytes;
}

/** Up to the last slot that is not free. */
export function readUuidTable(image: Image, table: BKey): Slot[] {
  const bytes = peekBytes(image, table.cacheSector, table.sectors);
  const slotAt = (i: number): Slot => bytes.subarray(i * SLOT_BYTES, (i + 1) * SLOT_BYTES);
  let count = bytes.length / SLOT_BYTES;
  while (count > 0 && kindOfSlot(slotAt(count - 1)) === 'free') count--;
  return Array.from({ length: count }, (_, i) => slotAt(i).slice());
}
