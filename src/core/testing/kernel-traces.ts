// Recordings of the kernel's block events, and made ones.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export function recording(name) {
  const url = new URL(`../workload/traces/kernel/samples/${name}.gz`, import.meta.url);
  return new Uint8Array(gunzipSync(readFileSync(url)));
}

/** Events are [name, RWBS, sector, sectors], a millisecond apart. */
export function ftraceOf(events) {
  return events
    .map(([name, rwbs, sector, sectors], i) => {
      const middle = { rq_complete: '() ', rq_requeue: '() ', bio_queue: '' }[name] ?? `${sectors * 512} () `;
      return `job-7 [000] ..... ${(9 + i / 1000).toFixed(6)}: block_${name}: 8,0 ${rwbs} ${middle}${sector} + ${sectors} [job]\n`;
    })
    .join('');
}

/** Records are [event, flags, sector, bytes], a millisecond apart. */
export function blktraceOf(records, { version = 8, little = true, payload = 0 } = {}) {
  const size = (version === 8 ? 64 : 48) + payload;
  const view = new DataView(new ArrayBuffer(records.length * size));
  records.forEach(([event, flags, sector, bytes], i) => {
    const at = i * size;
    view.setUint32(at, 0x65617400 + version, little);
    view.setBigUint64(at + 8, BigInt(i * 1e6), little);
    view.setBigUint64(at + 16, BigInt(sector), little);
    view.setUint32(at + 24, bytes, little);
    if (version === 8) view.setBigUint64(at + 32, (BigInt(flags) << 16n) + BigInt(event), little);
    else view.setUint32(at + 28, flags * 65536 + event, little);
    view.setUint32(at + (version === 8 ? 28 : 32), 7, little);
    view.setUint32(at + (version === 8 ? 40 : 36), 8 << 20, little);
    view.setUint16(at + (version === 8 ? 50 : 46), payload, little);
  });
  return new Uint8Array(view.buffer);
}
