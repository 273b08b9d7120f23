// The emulator library in the page, over EDI files that are kept in IndexedDB.

import { InputError } from '../../core/base/errors.ts';
import { decodeText } from '../../core/base/text.ts';
import { checkEdiSize, decodeEdi, NEWEST_EDI_VERSION } from '../../core/disk/emulator/edi-file.ts';
import { dumpLines } from '../../core/disk/emulator/emulated-disk.ts';
import { padToBlocks } from '../../emulator/blocks.ts';
import { Emulator, type EdiParameters, type ModeSense } from '../../emulator/emulator.ts';
import type { StoredEdiFiles } from '../../storage/edi-files.ts';

const MOST_BANDS_LISTED = 200;

export interface EdiEntry {
  name: string;
  open: { descriptor: number; mode: ModeSense; dump: string[] } | null;
}

export class EmulatorService {
  private readonly emulator: Emulator;

  constructor(private readonly files: StoredEdiFiles) {
    this.emulator = new Emulator(files);
  }

  private descriptorOf(name: string): number | undefined {
    return [...this.emulator.openDisks].find(([, open]) => open === name)?.[0];
  }

  async list(): Promise<{ entries: EdiEntry[]; limit: number }> {
    const { emulator } = this;
    const entries = (await this.files.names()).map((name): EdiEntry => {
      const descriptor = this.descriptorOf(name);
      if (descriptor === undefined) return { name, open: null };
      const mode = emulator.modesense(descriptor);
      return {
        name,
        open: {
          descriptor,
          mode,
          dump: dumpLines(mode, emulator.dump(descriptor).slice(0, MOST_BANDS_LISTED)),
        },
      };
    });
    return { entries, limit: emulator.maxOpenDisks };
  }

  setLimit(limit: number): void {
    if (!Number.isInteger(limit) || limit < 1)
      throw new InputError('the limit must be a whole number from 1');
    this.emulator.maxOpenDisks = limit;
  }

  create(name: string, parameters: EdiParameters): Promise<void> {
    if (name.trim() === '') throw new InputError('a file needs a name');
    return this.emulator.create(name.trim(), NEWEST_EDI_VERSION, parameters);
  }

  async upload(file: File): Promise<void> {
    checkEdiSize(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    decodeEdi(bytes);
    await this.files.create(file.name, [bytes]);
  }

  async fileOf(name: string): Promise<File> {
    return new File([await this.files.blob(name)], name);
  }

  async remove(name: string): Promise<void> {
    if (this.descriptorOf(name) !== undefined) throw new InputError('close it first');
    await this.files.remove(name);
  }

  async open(name: string): Promise<void> {
    await this.emulator.open(name);
  }

  close(descriptor: number): Promise<void> {
    return this.emulator.close(descriptor);
  }

  readText(descriptor: number, band: number, block: number): string {
    return decodeText(this.emulator.read(descriptor, band, block, 1)).replace(/\0+$/, '');
  }

  /** A tab can be closed at any time, so each change is stored at once. */
  writeText(descriptor: number, band: number, block: number, text: string): Promise<void> {
    const { emulator } = this;
    emulator.write(
      descriptor,
      band,
      block,
      padToBlocks(new TextEncoder().encode(text || '\0'), emulator.modesense(descriptor).blockBytes),
    );
    return emulator.sync(descriptor);
  }

  setWritePointer(descriptor: number, band: number, block: number): Promise<void> {
    this.emulator.managebands(descriptor, 'set', [band], [block]);
    return this.emulator.sync(descriptor);
  }
}
