// What a volume must hold, by the stamp rule alone. It shares no code with the simulator.

import { createHash } from 'node:crypto';

export const MIB = 1 << 20;
const SECTOR = 512;

export function sha256(bytes) {
  return createHash('sha256').update(bytes).digest('hex');
}

/** `before` after the writes among `ios`, which are numbered from `firstWrite`. */
export function stamped(before, ios, firstWrite = 1) {
  const lastWrite = new Uint32Array(before.length / SECTOR);
  ios
    .filter(({ action }) => action === 'write')
    .forEach(({ sector, sectors }, i) => lastWrite.fill(firstWrite + i, sector, sector + sectors));
  const after = Buffer.from(before);
  lastWrite.forEach((write, sector) => {
    if (write === 0) return;
    const stamp = `S${String(sector).padStart(15, '0')} W${String(write).padStart(13, '0')}\n`;
    after.fill(stamp, sector * SECTOR, (sector + 1) * SECTOR);
  });
  return after;
}
