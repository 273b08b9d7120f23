// All that the console, uploads, the file browser and `smrlab fs` know of a file system. A system's stack offers one as `fs`.
//
// A call that fails throws FsError. A call that has to wait throws WouldBlock, and is made again after `nextStepUs`.

export type Kind = 'file' | 'directory' | 'symlink' | 'fifo' | 'socket' | 'character' | 'block';

export interface User {
  uid: number;
  gid: number;
}

/** What paths and permissions need to know of an inode. */
export interface BaseInode extends User {
  /** No two inodes of a tree have the same. */
  ino: number;
  kind: Kind;
  /** The permission bits. */
  mode: number;
  /** Of a symbolic link. */
  target: string;
}

/** The directories. It asks for no permission, follows no link, and never waits. */
export interface InodeTree<Inode extends BaseInode = BaseInode> {
  readonly root: Inode;
  child(directory: Inode, name: string): Inode | null;
  /** The root is its own. */
  parentOf(directory: Inode): Inode;
  namesIn(directory: Inode): Iterable<string>;
  countIn(directory: Inode): number;
}

export interface Times {
  atimeUs: number;
  mtimeUs: number;
}

export interface Stat extends Omit<BaseInode, 'target'>, Times {
  nlink: number;
  size: number;
}

export interface FsStat {
  blockBytes: number;
  blocks: number;
  freeBlocks: number;
  inodes: number;
  freeInodes: number;
  longestName: number;
}

/** The calls on names and attributes, with Linux's meanings. Every path starts at the root. */
export interface PathCalls {
  mkdir(path: string, mode: number): void;
  /** Makes an empty file. */
  mknod(path: string, mode: number): void;
  symlink(target: string, path: string): void;
  readlink(path: string): string;
  link(existing: string, path: string): void;
  unlink(path: string): void;
  rmdir(path: string): void;
  rename(oldPath: string, newPath: string): void;
  /** In natural order, without the two dot names. */
  list(path: string): string[];
  /** Of a symbolic link itself, unless told to follow it. */
  getattr(path: string, options?: { follows?: boolean }): Stat;
  access(path: string, mask: number): void;
  utime(path: string, times?: Times): void;
  chmod(path: string, mode: number): void;
  chown(path: string, uid: number, gid: number): void;
  setxattr(path: string, name: string, value: Uint8Array): void;
  getxattr(path: string, name: string): Uint8Array;
  listxattr(path: string): string[];
  removexattr(path: string, name: string): void;
  statfs(path: string): FsStat;
}

export interface OpenFlags {
  access: 'r' | 'w' | 'rw';
  /** With a mode, a missing file is made. */
  create?: number;
  isExclusive?: boolean;
  truncates?: boolean;
  appends?: boolean;
}

/** The calls on what files hold. */
export interface DataCalls {
  open(path: string, flags: OpenFlags): number;
  /** Fewer bytes at the end of the file. */
  read(descriptor: number, offset: number, length: number): Uint8Array;
  write(descriptor: number, offset: number, bytes: Uint8Array): void;
  fgetattr(descriptor: number): Stat;
  ftruncate(descriptor: number, size: number): void;
  close(descriptor: number): void;
  truncate(path: string, size: number): void;
}

/** A file's row in the file browser. */
export interface FileSummary {
  size: number;
  /** The numbers of the places that hold its data, such as bands. */
  places: number[];
  /** A word for its copy in memory, or null if it has none. */
  cached: string | null;
}

/** A look from outside the simulation: no time passes, and no cache is touched. */
export interface OutsideView<Inode extends BaseInode = BaseInode> {
  readonly tree: InodeTree<Inode>;
  bytesOf(file: Inode): Uint8Array;
  summaryOf(inode: Inode): FileSummary;
}

/** What can never fit, so that an upload is refused before it is read. */
export interface UploadLimits {
  totalBytes: number;
  /** `rule` completes "The file is 3 GiB, and …". */
  file: { bytes: number; rule: string } | null;
}

export interface FileSystem {
  /** Who makes the calls. It is a part of the run's state. */
  user: User;
  readonly calls: PathCalls;
  readonly data: DataCalls;
  /** Waits until every closed file would outlast a power cut. */
  sync(): void;
  /** When the work that a blocked call waits for takes its next step. */
  readonly nextStepUs: number;
  readonly outside: OutsideView;
  readonly uploadLimits: UploadLimits;
  /** Throws if no file can be that large. */
  checkFileSize?(bytes: number): void;
}
