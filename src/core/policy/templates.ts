// Policies to start from. Each does what a built-in one does.

export const POLICY_TEMPLATES = {
  replacement: `// Which buckets give up their data. This one does what lru does.
// For each bucket there are prio, sectorsUsed, liveSectors, hits and gen.
export function replace(round) {
  const { prio, minPrio, sectorsUsed, wanted, isExplaining } = round;
  const floor = Math.trunc((32768 - minPrio) / 8);
  const lowest = [];
  let limit = Infinity;
  for (const bucket of round.candidates) {
    const recency = prio[bucket] - minPrio + floor;
    const sectors = sectorsUsed[bucket];
    const score = recency * sectors;
    if (isExplaining) round.explain(bucket, score, { recency, sectors });
    if (score >= limit) continue;
    // Keep the lowest scores so far, in order.
    let at = lowest.length;
    for (; at > 0 && lowest[at - 1].score > score; at--) lowest[at] = lowest[at - 1];
    lowest[at] = { bucket, score };
    if (lowest.length > wanted) lowest.pop();
    if (lowest.length === wanted) limit = lowest[wanted - 1].score;
  }
  for (const { bucket } of lowest) round.take(bucket);
}
`,
  cleaning: `// Which band is cleaned next. This one does what greedy does.
// For each band there are liveBlocks, filledAt and stream.
// For a score of your own, fill an array by band, and give that to round.lowest or round.highest.
export function clean(round) {
  if (round.isExplaining) {
    for (const band of round.candidates) round.explain(band, round.liveBlocks[band]);
  }
  round.take(round.lowest('liveBlocks'));
}
`,
  placement: `// Which open band a block goes to. This one does what hot-cold does.
// A block has number, age, fromStream, overwrittenStream, bandLifetime and more.
export const streams = ['hot blocks', 'cold blocks'];

export function place(block) {
  return block.age < block.volumeBlocks / 2 ? 0 : 1;
}
`,
  writeback: `// Which dirty data bcache writes to the disk next. This one does what Linux does:
// it sweeps the disk from start to end, and rests each time it has been all the way round.
// To choose by band, look at round.candidates and round.dirtyBlocks, and call round.take(band).
export const parameters = {
  keys: { default: 500, min: 1, whole: true, help: 'How many keys a round takes.' },
};

export function writeback(round) {
  const { cursor, firstBlock, endBlock } = round;
  const most = round.parameters.keys;
  let keys = round.takeRange(cursor, endBlock, most);
  keys += round.takeRange(firstBlock, cursor, most - keys);
  round.pace();
  if (keys < most) round.wait(round.delaySeconds);
}
`,
  admission: `// Whether a write, or a read that misses, is cached. This one does what Linux does.
// Return 'writeback' or 'writethrough' to decide for yourself whether a write stays dirty.
export function admit(request) {
  return request.bypassReason ? 'bypass' : 'cache';
}
`,
  steering: `// Which open bucket takes new data. This one does what Linux does.
// Each number is a stream with a bucket of its own: try data.band % 8.
export function steer(data) {
  return data.isContinuation ? 'continue' : data.task;
}
`,
  merging: `// Which band a drive moves out of its persistent cache next. This one does what the drive does.
// For each of round.candidates there are stagedBlocks, writes and age.
export function merge(round) {
  for (const band of round.isExplaining ? round.candidates : []) round.explain(band, round.age[band]);
  round.take(round.oldest);
}
`,
  scheduling: `// Which queued command a drive serves next. This one does what nearest does.
// For each command there are also sector, sectors, isWrite, band and sectorsAhead.
export function schedule(round) {
  const { reachUs, waitedUs, ageing, isExplaining } = round;
  let best = -1;
  let lowest = Infinity;
  for (const command of round.candidates) {
    const score = reachUs[command] - ageing * waitedUs[command];
    if (isExplaining) round.explain(command, score);
    if (score >= lowest) continue;
    best = command;
    lowest = score;
  }
  round.take(best);
}
`,
  notices: `// A notice decides nothing, but lets a policy keep counts of its own. The page can colour the bands by these.
// There are also onOverwrite and onEvict.
export const arrays = {
  writes: { per: 'band', type: 'uint32', help: 'The writes that the host has sent to the band.' },
};

export function onAccess(access) {
  if (access.isWrite) access.arrays.writes[access.band]++;
}
`,
};
