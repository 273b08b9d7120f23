// Workloads of whole files, for a volume whose equal slots are files. Each ends with a flush.

import { randomBelow, randomFraction } from '../base/random.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { WorkloadCursor } from './cursor.ts';
import type { GeneratorSettings } from './generator.ts';
import type { Io, Workload } from './workload.ts';

export const FILE_WORKLOADS = ['ageing', 'write-once', 'small-updates'] as const;
export type FileWorkload = (typeof FILE_WORKLOADS)[number];

const BLOCK_SECTORS = 8;

/** All three first write each file once, in order, and write-once ends with that. */
export function createFileWorkload(
  kind: FileWorkload,
  settings: GeneratorSettings,
  volumeSectors: number,
  slotSectors: number,
): Workload {
  const files = Math.floor(volumeSectors / slotSectors);
  const requests = settings.requests === 0 ? 0 : kind === 'write-once' ? files : files + settings.requests;
  const partSectors = Math.min(slotSectors, settings.request_size / SECTOR_BYTES);

  function next(cursor: WorkloadCursor): Io | null {
    const { index, random } = cursor;
    const io = (operation: Io['operation'], file: number, offset: number, sectors: number): Io => {
      const pauseUs = index === 0 || cursor.preludes > 0 ? 0 : settings.think_time;
      return {
        operation,
        volume: 0,
        task: 0,
        sector: file * slotSectors + offset,
        sectors,
        notBeforeUs: 0,
        pauseUs,
      };
    };
    const request = (made: Io): Io => (Object.assign(cursor, { index: index + 1, preludes: 0 }), made);
    const anySize = (): number =>
      Math.min(slotSectors, BLOCK_SECTORS * (1 + randomBelow(random, slotSectors / BLOCK_SECTORS)));
    if (index >= requests) return index === requests && requests > 0 ? request(io('flush', 0, 0, 0)) : null;
    if (index < files) return request(io('write', index, 0, kind === 'ageing' ? anySize() : slotSectors));
    // After a delete, `preludes` is the number of its file plus 1, and that file is made again.
    if (cursor.preludes > 0) return request(io('write', cursor.preludes - 1, 0, anySize()));

    const hot = Math.max(1, Math.round((files * settings.hot_space_percent) / 100));
    const isHot = hot === files || randomFraction(random) * 100 < settings.hot_request_percent;
    const file = isHot ? randomBelow(random, hot) : hot + randomBelow(random, files - hot);
    const operation = randomFraction(random) * 100 < settings.read_percent ? 'read' : 'write';
    if (kind === 'small-updates')
      return request(
        io(
          operation,
          file,
          partSectors * randomBelow(random, Math.floor(slotSectors / partSectors)),
          partSectors,
        ),
      );
    if (operation === 'read') return request(io('read', file, 0, slotSectors));
    const deletion = io('discard', file, 0, slotSectors);
    cursor.preludes = file + 1;
    return deletion;
  }
  return { requests, next };
}
