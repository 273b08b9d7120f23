// The bytes of an on-disk structure, cut into its fields.

import { getU64, viewOf } from '../../core/base/bytes.ts';
import { SECTOR_BYTES } from '../../core/base/units.ts';
import {
  inodeOf,
  keyBytes,
  KeyKind,
  MAX_POSITION,
  positionOf,
  readKey,
} from '../../core/bcache/format/bkey.ts';
import { BSET_HEADER_BYTES } from '../../core/bcache/format/bset.ts';
import { JSET_HEADER_BYTES } from '../../core/bcache/format/jset.ts';
import { PRIO_HEADER_BYTES, PRIO_RECORD_BYTES } from '../../core/bcache/format/layout.ts';
import {
  JOURNAL_LIST_OFFSET,
  SUPERBLOCK_FIELDS,
  SUPERBLOCK_SECTOR,
} from '../../core/bcache/format/superblock.ts';
import { SLOT_BYTES, SLOT_FIELDS } from '../../core/bcache/format/uuid-table.ts';
import { peekBytes, type Image } from '../../core/media/block-device.ts';
import type { HexRow } from '../inspect/inspection.ts';

type Fields = Record<string, readonly [offset: number, length: number]>;

const START: Fields = { csum: [0, 8], magic: [8, 8], seq: [16, 8], version: [24, 4] };
const OPAQUE = ['csum', 'magic', 'uuid', 'set_uuid', 'label', 'flags'];
const MOST_ROWS = 4000;

export class HexDump {
  readonly rows: HexRow[] = [];
  private bytes: Uint8Array = new Uint8Array(0);
  private base = 0;

  constructor(private readonly image: Image) {}

  private begin(heading: string, sector: number, length: number): DataView {
    this.rows.push({ heading });
    this.bytes = peekBytes(this.image, sector, Math.ceil(length / SECTOR_BYTES));
    this.base = sector * SECTOR_BYTES;
    return viewOf(this.bytes);
  }

  /** Eight bytes to a row. */
  private add(offset: number, length: number, label: string): void {
    for (let at = offset; at < offset + length && this.rows.length < MOST_ROWS; at += 8) {
      const hex = Array.from(this.bytes.subarray(at, Math.min(at + 8, offset + length)), (byte) =>
        byte.toString(16).padStart(2, '0'),
      ).join('');
      this.rows.push({ offset: this.base + at, hex, label: at === offset ? label : '' });
    }
  }

  private fields(fields: Fields, start: number = 0): void {
    for (const [name, [offset, length]] of Object.entries(fields)) {
      const value = this.bytes
        .subarray(start + offset, start + offset + length)
        .reduceRight((sum, byte) => sum * 256 + byte, 0);
      this.add(
        start + offset,
        length,
        OPAQUE.includes(name) || !Number.isSafeInteger(value) ? name : `${name} = ${value}`,
      );
    }
  }

  private key(offset: number, name: string): number {
    const key = readKey(viewOf(this.bytes), offset);
    const isMax = key.end === MAX_POSITION;
    this.add(
      offset,
      8,
      `${name}: ${isMax ? '' : `inode ${inodeOf(key.end)}, `}size ${key.sectors}${key.kind === KeyKind.Dirty ? ', dirty' : ''}`,
    );
    this.add(offset + 8, 8, `end = ${isMax ? 'MAX_KEY' : key.end - positionOf(inodeOf(key.end), 0)}`);
    if (key.kind !== KeyKind.Invalidation)
      this.add(
        offset + 16,
        8,
        key.kind === KeyKind.Check ? 'check pointer' : `gen ${key.gen}, sector ${key.cacheSector}`,
      );
    return keyBytes(key);
  }

  private keys(from: number, to: number): void {
    for (let offset = from; offset + 16 <= to && this.rows.length < MOST_ROWS;)
      offset += this.key(offset, 'key');
  }

  private lengthAt(sector: number, headerBytes: number): number {
    return headerBytes + 8 * viewOf(peekBytes(this.image, sector, 1)).getUint32(28, true);
  }

  superblock(kind: 'Cache' | 'Backing'): this {
    const view = this.begin(`${kind} superblock`, SUPERBLOCK_SECTOR, 4096);
    const rename = (name: string): string =>
      kind === 'Backing' && name === 'nbuckets' ? 'data_offset' : name;
    this.fields(
      Object.fromEntries(Object.entries(SUPERBLOCK_FIELDS).map(([name, place]) => [rename(name), place])),
    );
    for (let i = 0; i < view.getUint16(SUPERBLOCK_FIELDS.njournal_buckets[0], true); i++) {
      this.add(JOURNAL_LIST_OFFSET + 8 * i, 8, `journal bucket ${getU64(view, JOURNAL_LIST_OFFSET + 8 * i)}`);
    }
    return this;
  }

  jset(sector: number): this {
    const length = this.lengthAt(sector, JSET_HEADER_BYTES);
    this.begin('Journal entry (jset)', sector, length);
    this.fields({ ...START, keys: [28, 4], last_seq: [32, 8] });
    this.key(40, 'uuid_bucket');
    this.key(104, 'btree_root');
    this.fields({ btree_level: [168, 2], prio_bucket: [176, 8] });
    this.keys(JSET_HEADER_BYTES, length);
    return this;
  }

  bset(sector: number): this {
    const length = this.lengthAt(sector, BSET_HEADER_BYTES);
    this.begin('Bset', sector, length);
    this.fields({ ...START, keys: [28, 4] });
    this.keys(BSET_HEADER_BYTES, length);
    return this;
  }

  prioSet(sector: number, firstBucket: number, records: number): this {
    const count = Math.min(records, MOST_ROWS);
    const view = this.begin('Priorities (prio_set)', sector, PRIO_HEADER_BYTES + count * PRIO_RECORD_BYTES);
    this.fields({ ...START, next_bucket: [32, 8] });
    for (let i = 0, at = PRIO_HEADER_BYTES; i < count; i++, at += PRIO_RECORD_BYTES) {
      this.add(
        at,
        PRIO_RECORD_BYTES,
        `${firstBucket + i}: prio ${view.getUint16(at, true)}, gen ${view.getUint8(at + 2)}`,
      );
    }
    return this;
  }

  uuidTable(sector: number, slots: number): this {
    this.begin('Uuid table', sector, slots * SLOT_BYTES);
    for (let slot = 0; slot < slots; slot++) {
      this.rows.push({ heading: `Slot ${slot}` });
      this.fields(SLOT_FIELDS, slot * SLOT_BYTES);
    }
    return this;
  }

  data(sector: number): this {
    this.begin('The start of the data', sector, SECTOR_BYTES);
    for (let at = 0; at < 64; at += 8)
      this.add(at, 8, String.fromCharCode(...this.bytes.subarray(at, at + 8)).replace(/[^ -~]/g, '·'));
    return this;
  }
}
