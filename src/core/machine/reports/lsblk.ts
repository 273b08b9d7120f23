// The output of `lsblk`. Only the sizes are taken, since most of bcache's own reports do not say how large a disk is.

import { size, type Found } from './facts.ts';
import type { PastedLine } from './lines.ts';

export function lsblkReader(found: Found): (line: PastedLine) => boolean {
  let isUnderHeading = false;
  return (line) => {
    if (line.command !== undefined) isUnderHeading = false;
    if (/^NAME\s.*\bSIZE\b/.test(line.text)) return (isUnderHeading = true);
    // A size has a unit, or with -b many digits.
    const row = /^[\s│├└─|`-]*(?:\/dev\/)?([\w-]+)\s(?:.*?\s)?(\d+(?:[.,]\d+)?[KMGTP]|\d{7,})(?:\s|$)/;
    const match = isUnderHeading ? row.exec(line.text) : null;
    const bytes = match && size(match[2]);
    if (!bytes) return (isUnderHeading = false);
    if (found.sizes.get(match[1])?.isRounded !== false) found.sizes.set(match[1], { ...bytes, line });
    return true;
  };
}
