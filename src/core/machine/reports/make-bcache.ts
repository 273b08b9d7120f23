// What `make-bcache` prints of each device that it formats. It uses the names of sysfs, but its sizes are in sectors.

import { count, learn, sectors, type Device, type Found } from './facts.ts';
import { UUID, type PastedLine } from './lines.ts';

export function makeBcacheReader(found: Found): (line: PastedLine) => boolean {
  let device: Device | null = null;
  let uuid: string | undefined;
  return (line) => {
    const [, key, text] = /^(Set UUID|UUID|[a-z_]+):\s+(\S+)$/.exec(line.text) ?? [];
    if (key === 'UUID' || key === 'Set UUID') {
      const given = UUID.exec(text)?.[0].toLowerCase();
      device = key === 'UUID' ? null : Object.assign(found.addDevice('cache', { uuid }), { set: given });
      uuid = key === 'UUID' ? given : undefined;
      return true;
    }
    if (!/^(version|nbuckets|block_size|bucket_size|data_offset\w*)$/.test(key)) device = null;
    if (!device) return false;
    if (key.startsWith('data_offset')) device.kind = 'backing';
    const reading = key === 'nbuckets' ? count(text) : key.endsWith('_size') ? sectors(text) : null;
    if (reading) learn(device, key, { ...reading, line });
    return true;
  };
}
