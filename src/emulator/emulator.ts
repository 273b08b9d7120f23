// The emulator's calls, as a library. Constructing an Emulator is `edi_init`; the other calls keep their
// names. It runs wherever it is given files: in IndexedDB in the page, or on disk under Node.
//
// An open disk lives in memory. `sync` and `close` replace its file whole, so a file is never half written.

import { InputError } from '../core/base/errors.ts';
import { checkShape, contentsOfDisk } from '../core/disk/emulator/edi-contents.ts';
import { decodeEdi, encodeEdi } from '../core/disk/emulator/edi-file.ts';
import type { BandDump, DiskShape, EmulatedDisk } from '../core/disk/emulator/emulated-disk.ts';
import { byteRun, bytesOf, type Payload } from '../core/media/payload.ts';
import { loadEdi, scenarioOfEdi } from '../core/run/edi-scenario.ts';
import { Simulation } from '../core/run/simulation.ts';

export interface EdiFiles {
  read(name: string): Promise<Uint8Array>;
  /** Fails if there is such a file. */
  create(name: string, parts: Uint8Array[]): Promise<void>;
  /** All or nothing. */
  replace(name: string, parts: Uint8Array[]): Promise<void>;
  /** The same for two names of one file. */
  identify(name: string): string;
}

export type EdiParameters = Pick<DiskShape, 'blockBytes' | 'bands' | 'blocksPerBand'> & Partial<DiskShape>;

export interface ModeSense extends DiskShape {
  version: number;
  capacityBytes: number;
}

export const DEFAULT_MAX_OPEN_DISKS = 8;

interface OpenDisk {
  name: string;
  identity: string;
  version: number;
  disk: EmulatedDisk;
  isChanged: boolean;
}

export class Emulator {
  maxOpenDisks: number;
  private readonly disks = new Map<number, OpenDisk>();

  constructor(
    private readonly files: EdiFiles,
    { maxOpenDisks = DEFAULT_MAX_OPEN_DISKS }: { maxOpenDisks?: number } = {},
  ) {
    this.maxOpenDisks = maxOpenDisks;
  }

  async create(name: string, version: number, parameters: EdiParameters): Promise<void> {
    const shape: DiskShape = {
      tracksPerBand: 8,
      overlapTracks: 2,
      discipline: 'strict-append',
      ...parameters,
    };
    checkShape(shape);
    await this.files.create(
      name,
      encodeEdi({ shape, writePointers: new Array<number>(shape.bands).fill(0), extents: [] }, version),
    );
  }

  /** Returns the lowest free descriptor. */
  async open(name: string): Promise<number> {
    const file = await this.files.read(name);
    const identity = this.files.identify(name);
    if ([...this.disks.values()].some((open) => open.identity === identity))
      throw new InputError('it is open already');
    if (this.disks.size >= this.maxOpenDisks)
      throw new InputError(`${this.disks.size} disks are open, which is the limit; close one first`);
    const contents = decodeEdi(file);
    let descriptor = 0;
    while (this.disks.has(descriptor)) descriptor++;
    this.disks.set(descriptor, {
      name,
      identity,
      version: contents.version,
      disk: loadEdi(Simulation.create(scenarioOfEdi(contents)), contents),
      isChanged: false,
    });
    return descriptor;
  }

  /** The names of the open disks, by descriptor. */
  get openDisks(): Map<number, string> {
    return new Map([...this.disks].map(([descriptor, { name }]) => [descriptor, name]));
  }

  private opened(descriptor: number): OpenDisk {
    const open = this.disks.get(descriptor);
    if (!open) throw new InputError(`EBADFD: ${descriptor} is not the descriptor of an open disk`);
    return open;
  }

  modesense(descriptor: number): ModeSense {
    const { version, disk } = this.opened(descriptor);
    const { blockBytes, bands, blocksPerBand } = disk.shape;
    return { version, ...disk.shape, capacityBytes: blockBytes * bands * blocksPerBand };
  }

  read(descriptor: number, band: number, block: number, blocks: number): Uint8Array {
    const { disk } = this.opened(descriptor);
    const data: Payload = [];
    disk.read(0, disk.sectorOf(band, block, blocks, 'read'), blocks * disk.blockSectors, data);
    return bytesOf(data);
  }

  /** `data` is whole blocks. It is copied. */
  write(descriptor: number, band: number, block: number, data: Uint8Array): void {
    const open = this.opened(descriptor);
    const { disk } = open;
    const { blockBytes } = disk.shape;
    if (data.length % blockBytes !== 0)
      throw new InputError(`${data.length} bytes are not whole blocks of ${blockBytes}`);
    disk.write(0, disk.sectorOf(band, block, data.length / blockBytes, 'write'), [
      byteRun(new Uint8Array(data)),
    ]);
    open.isChanged = true;
  }

  /** Gets, sets or resets write pointers, for all of `bands` or none. Returns the pointers as they are afterwards. */
  managebands(
    descriptor: number,
    action: 'get' | 'set' | 'reset',
    bands: number[],
    blocks: number[] = [],
  ): number[] {
    const open = this.opened(descriptor);
    const { disk } = open;
    if (action === 'set' && blocks.length !== bands.length) {
      throw new InputError(
        `setting ${bands.length} write pointers takes as many block addresses, and there are ${blocks.length}`,
      );
    }
    const blockFor = (i: number): number => (action === 'set' ? blocks[i] : 0);
    bands.forEach((band, i) => disk.checkWritePointer(band, blockFor(i)));
    if (action !== 'get') {
      bands.forEach((band, i) => disk.setWritePointer(band, blockFor(i)));
      open.isChanged = true;
    }
    return bands.map((band) => disk.writePointerOf(band));
  }

  dump(descriptor: number): BandDump[] {
    return this.opened(descriptor).disk.dump();
  }

  async sync(descriptor: number): Promise<void> {
    const open = this.opened(descriptor);
    if (!open.isChanged) return;
    const parts = encodeEdi(contentsOfDisk(open.disk), open.version);
    open.isChanged = false;
    try {
      await this.files.replace(open.name, parts);
    } catch (error) {
      open.isChanged = true;
      throw error;
    }
  }

  /** If the file cannot be written, the disk stays open. */
  async close(descriptor: number): Promise<void> {
    await this.sync(descriptor);
    this.disks.delete(descriptor);
  }
}
