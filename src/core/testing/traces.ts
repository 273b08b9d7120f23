// Traces that say who sent each request, and with which flags.

import { readTrace } from './scenarios.ts';

/** Events are [pid, RWBS, sector, sectors], a millisecond apart. */
export function blkparseOf(events, action = 'Q') {
  return events
    .map(
      ([pid, rwbs, sector, sectors], i) =>
        `8,0 0 ${i} ${(i / 1000).toFixed(9)} ${pid} ${action} ${rwbs} ${sector} + ${sectors} [job ${pid}]\n`,
    )
    .join('');
}

export function traceOfEvents(events) {
  return readTrace(blkparseOf(events));
}
