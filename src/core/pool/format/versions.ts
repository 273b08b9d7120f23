// All that differs between the versions of a pool. A pool of version 1 still works exactly as it did, so that
// the scenarios and projects of earlier releases give the same results.

export interface Format {
  version: number;
  /** A node is a log of bsets, and its size is counted in bytes. Otherwise it is rewritten for every change. */
  hasLogs: boolean;
  /** An extent joins the one before it, and is replaced without being deleted first. */
  mergesExtents: boolean;
  /** Copygc, the rebalancer and checkpoints send neighbouring sectors to a device in one command. */
  batchesCommands: boolean;
  /** Controllers set the speed of copygc and the rebalancer. */
  isPaced: boolean;
  /** When a member fails, a cached copy that is now the last one becomes a replica. Otherwise it may still be dropped. */
  keepsLastCopies: boolean;
}

export const FORMATS: Format[] = [
  {
    version: 1,
    hasLogs: false,
    mergesExtents: false,
    batchesCommands: false,
    isPaced: false,
    keepsLastCopies: false,
  },
  {
    version: 2,
    hasLogs: true,
    mergesExtents: true,
    batchesCommands: true,
    isPaced: true,
    keepsLastCopies: true,
  },
];

export const POOL_VERSION = FORMATS.length;
