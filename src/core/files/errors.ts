// How a call on a file system fails, or asks its caller to wait.

import { InputError, quote } from '../base/errors.ts';

const MEANINGS = {
  EACCES: 'permission denied',
  EBADF: 'bad file descriptor',
  EBUSY: 'it is in use',
  EEXIST: 'it exists',
  EFBIG: 'the file would be too large',
  EINVAL: 'invalid argument',
  EISDIR: 'it is a directory',
  ELOOP: 'too many symbolic links',
  EMFILE: 'too many open files',
  ENAMETOOLONG: 'the name is too long',
  ENODATA: 'no such attribute',
  ENOENT: 'no such file or directory',
  ENOSPC: 'no space left',
  ENOTDIR: 'not a directory',
  ENOTEMPTY: 'the directory is not empty',
  ENOTSUP: 'not supported',
  ENXIO: 'no such device',
  EPERM: 'operation not permitted',
  ERANGE: 'out of range',
};

export type Errno = keyof typeof MEANINGS;

/** An operation has failed, with the code that Linux would give. */
export class FsError extends InputError {
  override name = 'FsError';

  constructor(
    readonly code: Errno,
    detail: string = '',
  ) {
    super(`${code}: ${MEANINGS[code]}${detail && ` (${detail})`}`);
  }
}

export function refuse(code: Errno, path?: string): never {
  throw new FsError(code, path === undefined ? '' : quote(path));
}

/**
 * The caller has to wait for background work. Nothing has changed that it could see, and it makes the same call
 * again after that work's next step. So no caller is ever kept inside an operation.
 */
export class WouldBlock extends Error {
  override name = 'WouldBlock';
}
