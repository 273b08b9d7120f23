// The two users that every file system knows.

import type { User } from './file-system.ts';

export const ROOT: User = { uid: 0, gid: 0 };

/** Who is logged in at first, and owns the root directory. */
export const DEFAULT_USER: User = { uid: 1000, gid: 1000 };
