import { GIB, TIB } from '../base/units.ts';

export const MAX_VOLUME_BYTES = 64 * TIB;
/** Of a read or a write. A discard may cover a whole volume. */
export const MAX_REQUEST_BYTES = GIB;
export const MAX_TRACE_DEVICES = 65536;
/** In a trace whose offsets are within files, blocks or objects. */
export const MAX_TRACE_FILES = 4_000_000;
export const MAX_VOLUMES = 16;
/** A trace may have more, and each still plays as a task of its own, but they are not counted. */
export const MAX_COUNTED_PROCESSES = 65536;
/** Of one stream. */
export const MAX_FILES = 65536;
