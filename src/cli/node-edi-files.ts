// EDI files as plain files.

import { realpathSync } from 'node:fs';
import { access, constants, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { checkEdiSize } from '../core/disk/emulator/edi-file.ts';
import type { EdiFiles } from '../emulator/emulator.ts';

async function writeNew(path: string, parts: Uint8Array[], mode?: number): Promise<void> {
  const file = await open(path, 'wx', mode);
  try {
    for (const part of parts) await file.writeFile(part);
    await file.sync();
  } catch (error) {
    await rm(path);
    throw error;
  } finally {
    await file.close();
  }
}

export const nodeEdiFiles: EdiFiles = {
  async read(path: string): Promise<Uint8Array> {
    checkEdiSize((await stat(path)).size);
    const { buffer, byteOffset, length } = await readFile(path);
    return new Uint8Array(buffer, byteOffset, length);
  },
  create: (path, parts) => writeNew(path, parts),
  async replace(path: string, parts: Uint8Array[]): Promise<void> {
    const target = await realpath(path);
    await access(target, constants.W_OK);
    const partial = `${target}.${process.pid}.part`;
    await writeNew(partial, parts, (await stat(target)).mode);
    await rename(partial, target);
  },
  identify: (path) => realpathSync(path),
};
