import { readTrace } from './scenarios.ts';

export const summaryOf = (content, options = {}) => readTrace(content, options).summary;
export const notesOf = (content, options = {}) => summaryOf(content, options).notes.join('\n');
export const doubtsOf = (content, options = {}) => readTrace(content, options).glimpse.doubts;
export const devicesOf = (content, options = {}) =>
  summaryOf(content, options).deviceList.map(({ name }) => name);

/** The first five. */
export const rowsOf = (content, options = {}) =>
  readTrace(content, options).glimpse.first.map(
    ({ operation, offsetBytes, lengthBytes, timeUs }) =>
      `${operation} ${offsetBytes}+${lengthBytes} @${timeUs}`,
  );

/** Twelve scattered requests, as a disk might get them. */
export const REQUESTS = Array.from({ length: 12 }, (_, i) => ({
  i,
  isRead: i % 3 === 0,
  letter: i % 3 === 0 ? 'R' : 'W',
  sector: 8 * (((i + 1) * 104729) % 199999),
  bytes: [4096, 65536, 8192, 16384][i % 4],
  us: 40000 * i + 17 * i * i,
})).map((request) => ({ ...request, offset: request.sector * 512, sectors: request.bytes / 512 }));

/** What any format's summary of REQUESTS must say. */
export const TOTALS = {
  requests: 12,
  reads: 4,
  bytesRead: 94208,
  bytesWritten: 188416,
  highestEndOffset: Math.max(...REQUESTS.map(({ offset, bytes }) => offset + bytes)),
  durationUs: REQUESTS[11].us,
};

export const linesOf = (row, requests = REQUESTS) => requests.map(row).join('\n');
export const secondsOf = (us, from = 0) =>
  `${from + Math.floor(us / 1e6)}.${String(us % 1e6).padStart(6, '0')}`;

/** REQUESTS in each published table's own layout. `change` may alter a request's numbers first. */
export function publishedTables(change = (request) => request) {
  const rows = {
    msr: (r) =>
      `${128166372000000000n + BigInt(10 * r.us)},hm,0,${r.isRead ? 'Read' : 'Write'},${r.offset},${r.bytes},1331`,
    spc: (r) => `0,${r.sector},${r.bytes},${r.letter},${secondsOf(r.us)}`,
    alibaba: (r) => `7,${r.letter},${r.offset},${r.bytes},${1577808000000000 + r.us}`,
    tencent: (r) => `${secondsOf(r.us, 1538323200)},${r.sector},${r.sectors},${r.isRead ? 0 : 1},1063`,
    systor: (r) => `${secondsOf(r.us, 1456095145)},0.000806,${r.letter},0,${r.offset},${r.bytes}`,
    fiu: (r) =>
      `${777599999000000 + 1000 * r.us} 25 kjournald ${r.sector} ${r.sectors} ${r.letter} 6 0 3f4fc283`,
    cloudphysics: (r) => `1,${5633898000000 + r.us},${r.isRead ? '28' : '2a'},${r.bytes},${r.sector}`,
    disksim: (r) => `${(r.us / 1000).toFixed(3)} 0 ${r.sector} ${r.sectors} ${r.isRead ? 1 : 0}`,
  };
  return Object.fromEntries(
    Object.entries(rows).map(([name, row]) => [name, linesOf(row, REQUESTS.map(change))]),
  );
}

/** Records are [seconds, object, bytes, next request]. */
export function oracleGeneralOf(records) {
  const view = new DataView(new ArrayBuffer(24 * records.length));
  records.forEach(([seconds, object, bytes, next], i) => {
    view.setUint32(24 * i, seconds, true);
    view.setBigUint64(24 * i + 4, BigInt(object), true);
    view.setUint32(24 * i + 12, bytes, true);
    view.setBigInt64(24 * i + 16, BigInt(next), true);
  });
  return new Uint8Array(view.buffer);
}
