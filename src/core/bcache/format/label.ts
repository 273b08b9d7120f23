// A volume's label, in a superblock or in the uuid table: text that is padded with zeros.

import { decodeUtf8 } from '../../base/text.ts';

const LABEL_BYTES = 32;

/** Linux keeps the line end that `echo` adds; it is left out here. */
export function readLabel(bytes: Uint8Array, offset: number): string {
  const field = bytes.subarray(offset, offset + LABEL_BYTES);
  return decodeUtf8(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).replace(/\n$/, '');
}
