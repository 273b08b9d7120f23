// A program that uses the file system and simply waits whenever it has to: the console, an upload, `smrlab fs`.

import { FsError } from './errors.ts';
import type { FileSystem, OpenFlags, Stat } from './file-system.ts';

/** Makes a call, again and again with time passing in between, until it does not throw WouldBlock. */
export type Waiter<Fs> = <T>(call: (fs: Fs) => T) => T;

export function joinPath(folder: string, name: string): string {
  return `${folder.replace(/\/+$/, '')}/${name}`;
}

export class Program<Fs extends FileSystem = FileSystem> {
  constructor(readonly wait: Waiter<Fs>) {}

  /** As the user whom the file system has logged in. */
  call<T>(operation: (calls: Fs['calls']) => T): T {
    return this.wait((fs) => operation(fs.calls));
  }

  /** Null if there is nothing at that path. */
  stat(path: string, follows: boolean = false): Stat | null {
    try {
      return this.call((fs) => fs.getattr(path, { follows }));
    } catch (error) {
      if (error instanceof FsError && error.code === 'ENOENT') return null;
      throw error;
    }
  }

  list(path: string): string[] {
    return this.call((fs) => fs.list(path));
  }

  private withFile<T>(path: string, flags: OpenFlags, use: (descriptor: number) => T): T {
    const descriptor = this.wait(({ data }) => data.open(path, flags));
    const close = (): void => this.wait(({ data }) => data.close(descriptor));
    let result: T;
    try {
      result = use(descriptor);
    } catch (error) {
      try {
        if (error instanceof FsError) close();
      } catch (again) {
        // The first failure is the one to tell.
        if (!(again instanceof FsError)) throw again;
      }
      throw error;
    }
    close();
    return result;
  }

  readFile(path: string): Uint8Array {
    return this.withFile(path, { access: 'r' }, (descriptor) =>
      this.wait(({ data }) => data.read(descriptor, 0, Number.MAX_SAFE_INTEGER)),
    );
  }

  /** Returns once it is stored. If it fails, an old file is as it was, and a new one is not left behind. */
  writeFile(
    path: string,
    bytes: Uint8Array,
    { mode = 0o644, appends = false }: { mode?: number; appends?: boolean } = {},
  ): void {
    const isNew = this.stat(path) === null;
    try {
      this.withFile(path, { access: 'w', create: mode, truncates: !appends, appends }, (descriptor) =>
        this.wait(({ data }) => data.write(descriptor, 0, bytes)),
      );
    } catch (error) {
      if (error instanceof FsError && isNew && this.stat(path)) this.call((fs) => fs.unlink(path));
      throw error;
    }
    this.wait((fs) => fs.sync());
  }

  makeFolders(path: string): void {
    const names = path.split('/').filter(Boolean);
    names.forEach((_, i) => {
      const folder = `/${names.slice(0, i + 1).join('/')}`;
      if (this.stat(folder, true)?.kind !== 'directory') this.call((fs) => fs.mkdir(folder, 0o755));
    });
  }

  removeTree(path: string): void {
    const isFolder = this.call((fs) => fs.getattr(path)).kind === 'directory';
    for (const name of isFolder ? this.list(path) : []) this.removeTree(joinPath(path, name));
    this.call((fs) => (isFolder ? fs.rmdir(path) : fs.unlink(path)));
  }

  /** A folder comes before what is in it. Links are not followed. */
  *walk(path: string): Generator<{ path: string; stat: Stat }> {
    for (const waiting = [path]; waiting.length > 0;) {
      const next = waiting.pop() ?? '';
      const stat = this.call((fs) => fs.getattr(next));
      yield { path: next, stat };
      for (const name of stat.kind === 'directory' ? this.list(next).reverse() : [])
        waiting.push(joinPath(next, name));
    }
  }
}
