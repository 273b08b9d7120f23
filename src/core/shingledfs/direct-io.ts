// How the console, uploads and `smrlab fs` reach a file's data: through FUSE with direct I/O, past the page cache.

import type { DataCalls, OpenFlags, Stat } from '../files/file-system.ts';
import type { Vfs } from './coherence/vfs.ts';

export class DirectIo implements DataCalls {
  constructor(private readonly vfs: Vfs) {}

  open(path: string, flags: OpenFlags): number {
    return this.vfs.open(path, { ...flags, side: 'direct' });
  }

  read(descriptor: number, offset: number, length: number): Uint8Array {
    return this.vfs.read(descriptor, offset, length).bytes;
  }

  write(descriptor: number, offset: number, bytes: Uint8Array): void {
    this.vfs.write(descriptor, offset, bytes);
  }

  fgetattr(descriptor: number): Stat {
    return this.vfs.operations.fgetattr(this.vfs.file(descriptor).handle);
  }

  ftruncate(descriptor: number, size: number): void {
    const { ino, handle } = this.vfs.file(descriptor);
    this.vfs.pages.drop(ino);
    this.vfs.operations.ftruncate(handle, size);
  }

  close(descriptor: number): void {
    this.vfs.close(descriptor);
  }

  truncate(path: string, size: number): void {
    this.vfs.truncate(path, size);
  }
}
