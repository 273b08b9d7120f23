// Reads an image's inodes and names, and checks that they make one tree.

import { joinBytes, sameBytes } from '../../base/bytes.ts';
import { quote } from '../../base/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../../base/text.ts';
import { isValidName } from '../../files/paths.ts';
import { ROOT_INO } from '../format/layout.ts';
import { decodeExtras, readEntry, readInode, type Entry, type InodeRecord } from '../format/records.ts';
import { newInode, type Inode, type TablesState } from '../tables.ts';
import type { TableReader } from './table-reader.ts';

function readInodes(reader: TableReader): Map<number, InodeRecord> {
  const { inodeBitmap, inodeList, entryList } = reader.layout;
  const marked = reader.bits('Inode bitmap', inodeBitmap, inodeList);
  const records = new Map<number, InodeRecord>();
  for (const [ino, bytes] of reader.filled('Inode list', inodeList, entryList)) {
    const record = ino > 0 ? readInode(bytes) : null;
    if (record) records.set(ino, record);
    else reader.fault(`Inode ${ino}`, inodeList + ino, 'it is of no known kind');
    if (!marked.delete(ino)) reader.fault(`Inode ${ino}`, inodeList + ino, 'the inode bitmap has it as free');
  }
  for (const ino of marked) reader.fault('Inode bitmap', inodeBitmap, `inode ${ino} is marked, but is empty`);
  return records;
}

/** Returns what is wrong, if anything. */
function addName(
  { inodes, entries }: TablesState,
  index: number,
  inode: Inode,
  { place, bytes }: Entry,
): string | null {
  const [parent, text] = [inodes.get(place), decodeUtf8(bytes)];
  if (parent?.kind !== 'directory') return `its parent, inode ${place}, is no directory`;
  if (!isValidName(text) || !sameBytes(encodeUtf8(text), bytes)) return `${quote(text)} cannot be a name`;
  if (parent.children.has(text)) return `its directory has ${quote(text)} twice`;
  parent.children.set(text, index);
  inode.names.push(index);
  entries.set(index, { parent: place, ino: inode.ino, text });
  return null;
}

function unreachable({ inodes, entries }: TablesState): Inode[] {
  const reached = new Set([ROOT_INO]);
  for (const ino of reached)
    for (const entry of inodes.get(ino)?.children.values() ?? [])
      reached.add(entries.get(entry)?.ino ?? ROOT_INO);
  return [...inodes.values()].filter(({ ino, names }) => names.length > 0 && !reached.has(ino));
}

export function scanNames(reader: TableReader): { tables: TablesState; records: Map<number, InodeRecord> } {
  const { inodeList, entryList, bandBitmap } = reader.layout;
  const records = readInodes(reader);
  const tables: TablesState = { inodes: new Map(), entries: new Map(), freeIno: ROOT_INO, freeEntry: 0 };
  for (const [
    ino,
    { kind, mode, uid, gid, rdev, size, atimeUs, mtimeUs, ctimeUs, moves, storedAt },
  ] of records)
    tables.inodes.set(
      ino,
      newInode(ino, { kind, mode, uid, gid, rdev, size, atimeUs, mtimeUs, ctimeUs, moves, storedAt }),
    );

  const pieces = new Map<number, Entry[]>();
  for (const [index, bytes] of reader.filled('Entry list', entryList, bandBitmap)) {
    const entry = readEntry(bytes);
    const inode = tables.inodes.get(entry?.ino ?? 0);
    const fault = !entry
      ? 'it is of no known type'
      : !inode
        ? `its inode, ${entry.ino}, is free`
        : entry.type === 'name'
          ? addName(tables, index, inode, entry)
          : null;
    if (fault) reader.fault(`Entry ${index}`, entryList + index, fault);
    if (!inode || entry?.type !== 'piece') continue;
    tables.entries.set(index, null);
    inode.pieces.push(index);
    if (!pieces.get(inode.ino)?.push(entry)) pieces.set(inode.ino, [entry]);
  }

  const blame = ({ ino }: { ino: number }, check: string): void =>
    reader.fault(`Inode ${ino}`, inodeList + ino, check);
  for (const inode of tables.inodes.values()) {
    const own = pieces.get(inode.ino)?.sort((a, b) => a.place - b.place) ?? [];
    const bytes = joinBytes(own.map((piece) => piece.bytes));
    const extras =
      bytes.length === records.get(inode.ino)?.extraBytes && own.every(({ place }, i) => place === i)
        ? decodeExtras(bytes)
        : null;
    if (!extras || (inode.kind === 'symlink') !== (extras.target !== ''))
      blame(inode, 'its link target or its extended attributes are not whole');
    Object.assign(inode, extras);
    const [counted, most] = [
      records.get(inode.ino)?.names,
      inode.ino === ROOT_INO ? 0 : inode.kind === 'directory' ? 1 : Infinity,
    ];
    if (inode.names.length !== counted || counted > most)
      blame(inode, `it counts ${counted} names, and has ${inode.names.length}`);
  }
  if (tables.inodes.get(ROOT_INO)?.kind !== 'directory') blame({ ino: ROOT_INO }, 'the root is no directory');
  for (const inode of unreachable(tables)) blame(inode, 'no path leads to it');
  return { tables, records };
}
