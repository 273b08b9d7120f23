import 'fake-indexeddb/auto';
import { afterAll, describe, expect, test } from 'vitest';
import { nodeEdiFiles } from '../cli/node-edi-files.ts';
import { scratchFolder } from '../cli/testing/smrlab.ts';
import { crc64 } from '../core/base/crc64.ts';
import { decodeEdi } from '../core/disk/emulator/edi-file.ts';
import { Database } from '../storage/database.ts';
import { StoredEdiFiles } from '../storage/edi-files.ts';
import { Emulator } from './emulator.ts';

const path = scratchFolder(afterAll);
const SHAPE = { blockBytes: 1024, bands: 3, blocksPerBand: 16 };
const blocks = (...values) => Uint8Array.from(values.flatMap((value) => new Array(1024).fill(value)));
let count = 0;

describe.each([
  ['plain files', nodeEdiFiles],
  ['IndexedDB', new StoredEdiFiles(new Database('edi'))],
])('over %s', (_name, files) => {
  async function opened(shape = {}) {
    const [emulator, name] = [new Emulator(files), path(`${count++}.edi`)];
    await emulator.create(name, 1, { ...SHAPE, ...shape });
    return { emulator, name, disk: await emulator.open(name) };
  }

  test('data and write pointers are there when it is opened again', async () => {
    const { emulator, name, disk } = await opened();
    emulator.write(disk, 1, 0, blocks(7, 8, 9));
    expect(emulator.managebands(disk, 'set', [1, 2], [2, 5])).toEqual([2, 5]);
    await emulator.close(disk);
    expect(() => emulator.dump(disk)).toThrow('EBADFD');
    const again = await emulator.open(name);
    expect(emulator.modesense(again)).toMatchObject({ ...SHAPE, version: 1, capacityBytes: 49152 });
    expect(emulator.read(again, 1, 0, 2)).toEqual(blocks(7, 8));
    expect(emulator.read(again, 2, 4, 1)).toEqual(blocks(0));
    expect(emulator.managebands(again, 'reset', [2])).toEqual([0]);
    expect(emulator.managebands(again, 'get', [0, 1, 2])).toEqual([0, 2, 0]);
  });

  test('each bad call has its own error, and leaves the file as it was', async () => {
    const { emulator, name, disk } = await opened();
    emulator.write(disk, 0, 0, blocks(...new Array(16).fill(1)));
    await emulator.sync(disk);
    const before = await files.read(name);
    const calls = [
      [() => emulator.write(disk, 1, 3, blocks(1)), '21/04'],
      [() => emulator.write(disk, 0, 16, blocks(1)), 'band 0 is full'],
      [() => emulator.write(disk, 3, 0, blocks(1)), 'there is no band 3'],
      [() => emulator.write(disk, 1, 0, new Uint8Array(17 * 1024)), '21/05'],
      [() => emulator.write(disk, 1, 0, new Uint8Array(5)), 'not whole blocks'],
      [() => emulator.read(disk, 0, 16, 1), 'there is no block 16'],
      [() => emulator.read(disk, 1, 0, 1), '21/06'],
      [() => emulator.managebands(disk, 'reset', [0, 9]), 'there is no band 9'],
    ];
    for (const [call, message] of calls) expect(call).toThrow(message);
    await expect(emulator.create(name, 1, SHAPE)).rejects.toThrow(/exist|already/);
    await expect(emulator.open(name)).rejects.toThrow('open already');
    expect(emulator.managebands(disk, 'get', [0, 1])).toEqual([16, 0]);
    await emulator.close(disk);
    expect(await files.read(name)).toEqual(before);
  });

  test('a full disk says so', async () => {
    const { emulator, disk } = await opened({ bands: 1, blocksPerBand: 1 });
    emulator.write(disk, 0, 0, blocks(1));
    expect(() => emulator.write(disk, 0, 1, blocks(1))).toThrow('the disk is full');
  });

  test('under caveat scriptor the shingled tracks are destroyed until they are written again', async () => {
    const { emulator, name, disk } = await opened({ discipline: 'caveat-scriptor' });
    emulator.write(disk, 0, 0, blocks(...new Array(16).fill(1)));
    emulator.write(disk, 0, 11, blocks(2));
    await emulator.close(disk);
    await emulator.open(name);
    expect(emulator.dump(disk)[0]).toMatchObject({ usedBlocks: 14, destroyedBlocks: 2 });
    expect(() => emulator.read(disk, 0, 12, 2)).toThrow('block 13 of band 0 was destroyed');
    emulator.write(disk, 0, 13, blocks(3, 4, 5));
    expect(emulator.read(disk, 0, 11, 5)).toEqual(blocks(2, 1, 3, 4, 5));
  });

  test('a ninth disk is refused until the limit is raised', async () => {
    const emulator = new Emulator(files);
    const names = Array.from({ length: 9 }, () => path(`${count++}.edi`));
    for (const name of names) await emulator.create(name, 1, SHAPE);
    for (const name of names.slice(1)) await emulator.open(name);
    await expect(emulator.open(names[0])).rejects.toThrow('8 disks are open');
    emulator.maxOpenDisks = 9;
    expect(await emulator.open(names[0])).toBe(8);
  });
});

test.each([
  { blockBytes: 100 },
  { bands: 0 },
  { blocksPerBand: 0 },
  { blocksPerBand: 2 ** 21 },
  { bands: 2 ** 22, blocksPerBand: 2 ** 20 },
])('%j is an impossible geometry', async (shape) => {
  await expect(
    new Emulator(nodeEdiFiles).create(path('never.edi'), 1, { ...SHAPE, ...shape }),
  ).rejects.toThrow('impossible geometry');
});

describe('the file', () => {
  async function sample() {
    const [emulator, name] = [new Emulator(nodeEdiFiles), path(`${count++}.edi`)];
    await emulator.create(name, 1, SHAPE);
    emulator.write(await emulator.open(name), 1, 0, blocks(7));
    await emulator.close(0);
    return nodeEdiFiles.read(name);
  }

  test('is, byte for byte, what docs/edi-format.md says', async () => {
    const file = Buffer.alloc(128 + 12 + 32 + 1024, 7).fill(0, 0, 172);
    file.write('SMRLEDI\n');
    [1, 1, 1024, 3, 16, 8, 2].forEach((value, i) => file.writeUInt32LE(value, 8 + 4 * i));
    const words = { 40: 1, 48: 1024, 140: 32, 156: 172, 164: crc64(file.subarray(172)) };
    for (const [offset, value] of Object.entries(words)) file.writeBigUInt64LE(BigInt(value), Number(offset));
    for (const [offset, value] of [
      [132, 1],
      [148, 2],
      [152, 1],
    ])
      file.writeUInt32LE(value, offset);
    file.writeBigUInt64LE(crc64(file.subarray(128, 172)), 56);
    file.writeBigUInt64LE(crc64(file.subarray(0, 120)), 120);
    expect(file.equals(await sample())).toBe(true);
  });

  test('is refused if any one byte is changed, or if it is cut short anywhere', async () => {
    const file = await sample();
    for (let at = 0; at < file.length; at++) {
      const cause = at < 8 ? 'not an EDI file' : at < 12 ? 'is newer than this release' : 'is damaged';
      expect(() => decodeEdi(file.with(at, file[at] ^ 0x40))).toThrow(cause);
      expect(() => decodeEdi(file.subarray(0, at))).toThrow('is truncated');
    }
    expect(() => decodeEdi(Uint8Array.of(0, 0, 0xd1, 0xe5, 0, 0, 0, 0))).toThrow('original CMU emulator');
  });
});
