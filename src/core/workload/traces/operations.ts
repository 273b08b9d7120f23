// The many ways in which traces say what a request does.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';

function tableOf<Key>(keys: Record<Operation, Key[]>): Map<Key, Operation> {
  return new Map(Object.entries(keys).flatMap(([name, list]) => list.map((key) => [key, name as Operation])));
}

const WORDS = tableOf({
  read: ['r', 'read', 'rd', 'diskread', 'rs', 'ra', 'rm', 'rsm'],
  write: ['w', 'write', 'wr', 'diskwrite', 'ws', 'wm', 'wsm', 'wfs', 'wfsm'],
  discard: ['d', 'discard', 'ds', 't', 'trim', 'unmap'],
  flush: ['f', 'flush', 'ff', 'fn', 'fws', 'sync', 'fsync', 'datasync'],
});

export function isOperationWord(text: string): boolean {
  return WORDS.has(text.toLowerCase());
}

export function operationOfWord(text: string): Operation {
  const operation = WORDS.get(text.toLowerCase());
  if (operation) return operation;
  throw new InputError(`the op is ${quote(text)}, which is none of read, write, discard, flush, R, W, D, F`);
}

/** Dataset Management has its ranges in its data. */
export const NVME_OPCODES = tableOf({ read: [2], write: [1], discard: [], flush: [0] });

/** The 6, 10, 12 and 16-byte forms of READ and WRITE, WRITE AND VERIFY, and SYNCHRONIZE CACHE. UNMAP has its ranges in its data. */
export const SCSI_OPCODES = tableOf({
  read: [0x08, 0x28, 0xa8, 0x88],
  write: [0x0a, 0x2a, 0xaa, 0x8a, 0x2e, 0xae, 0x8e],
  discard: [],
  flush: [0x35, 0x91],
});
