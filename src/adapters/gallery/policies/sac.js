// SAC (Sun and Chai, 2020).
// Evicting a block that is soon used again wins no room, so only cold blocks count. SAC works in cycles. Each opens
// the bands with the most cold dirty blocks, and then asks what wins room more cheaply: those, or clean data.

export const parameters = {
  full: { default: 85, min: 1, max: 95, help: 'The percentage of held buckets that counts as full.' },
  least: { default: 50, min: 0, max: 95, help: 'Nothing is written while a lower percentage is held.' },
  cold: { default: 0.8, min: 0, help: 'A block is cold when unused for this many times the cache’s size.' },
  batch: { default: 64, min: 1, whole: true, help: 'How many blocks are evicted at a time.' },
};

// The authors' costs, in microseconds: rewriting a band, each dirty block in it, and reading a block again.
const [BAND_US, BLOCK_US, MISS_US] = [435833, 728, 14000];
// Their clean cycle evicts 100,000 blocks of 8,000,000.
const CYCLE_PERCENT = 1.25;

/** @typedef {import('smrlab/policy').WritebackRound} Round */
/** @typedef {{ border: number, open: number[], rest: Record<number, number>, wasDirty: boolean }} Cycle */

/** @param {Round} round */
export function writeback(round) {
  const { full, least, batch } = round.parameters;
  // Dirty data may hold the buckets up to the border, and clean data has the others.
  /** @type {Cycle} */
  const cycle = (round.memory[round.volume] ??= { border: least, open: [], rest: {}, wasDirty: false });
  if (round.heldPercent < Math.min(cycle.border, full) && !round.isUrgent) return;
  cycle.open = cycle.open.filter((band) => round.dirtyBlocks[band] > 0);
  if (cycle.open.length === 0) startCycle(round, cycle);
  if (cycle.open.length === 0) return;

  // Evict the oldest dirty blocks of the open band that has the oldest of all.
  const blocks = cycle.open.flatMap((band) => round.blocks(band).filter((block) => block.isDirty));
  blocks.sort((a, b) => a.lastAccess - b.lastAccess);
  for (const { number } of blocks.filter(({ band }) => band === blocks[0].band).slice(0, batch))
    round.evictRange(number, number + 1);
  for (const { band, lastAccess } of round.isExplaining ? blocks.reverse() : [])
    round.explain(band, round.now - lastAccess, { border: cycle.border });
}

/**
 * @param {Round} round
 * @param {Cycle} cycle
 */
function startCycle(round, cycle) {
  const { candidates, dirtyBlocks, cacheBlocks, heldPercent } = round;
  const { full, least, cold } = round.parameters;
  const { rest } = cycle;
  for (const band in cycle.wasDirty ? rest : {}) if (--rest[+band] === 0) delete rest[+band];

  const coldBefore = round.now - cold * cacheBlocks;
  const coldBlocks = Object.fromEntries(candidates.map((band) => [band, 0]));
  const clean = [];
  for (const { band, isDirty, lastAccess } of round.blocks()) {
    if (!isDirty) clean.push(lastAccess);
    else if (lastAccess < coldBefore) coldBlocks[band]++;
  }

  // A band that was open sits out the next dirty cycle. In a small cache, every band may be doing so.
  const rested = candidates.filter((band) => !rest[band]);
  const open = (rested.length > 0 ? rested : [...candidates])
    .sort((a, b) => coldBlocks[b] - coldBlocks[a])
    .slice(0, Math.max(1, Math.floor(round.driveCacheBlocks / round.blocksPerBand)));
  for (const band of open) rest[band] = 2;

  // Each cost is the time that is spent for each cold block that leaves.
  const writeUs = open.reduce((sum, band) => sum + BAND_US + BLOCK_US * dirtyBlocks[band], 0);
  const dirtyCost = writeUs / open.reduce((sum, band) => sum + coldBlocks[band], 1);
  const oldest = Math.min(clean.length, Math.ceil((cacheBlocks * CYCLE_PERCENT) / 100));
  const coldClean = Math.min(oldest, clean.filter((lastAccess) => lastAccess < coldBefore).length);
  const cleanCost = oldest > 0 ? (MISS_US * (oldest - coldClean)) / (coldClean + 1) : Infinity;

  // bcache evicts clean data by itself, so a clean cycle only moves the border and waits.
  cycle.wasDirty = dirtyCost <= cleanCost || heldPercent >= full || round.isUrgent;
  cycle.open = cycle.wasDirty ? open : [];
  const step = dirtyCost <= cleanCost ? -CYCLE_PERCENT : CYCLE_PERCENT;
  cycle.border = Math.max(least, Math.min(full, heldPercent + step));
}

/** @param {import('smrlab/policy').AdmissionRequest} request */
export function admit(request) {
  // Linux would stop keeping writes dirty long before the cache is full.
  return request.bypassReason ? 'bypass' : 'writeback';
}

/** @param {import('smrlab/policy').IncomingData} data */
export function steer(data) {
  // A bucket is free only once all its dirty data has gone, so each band's dirty data gets buckets of its own.
  return data.isDirty ? 1 + data.band : 0;
}
