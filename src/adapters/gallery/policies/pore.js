// PORE (Wang, Wang, Chai, Wang and Sun, 2017).
// The disk is cut into zones, and for a period only a few of them are open for eviction. The drive's persistent
// cache then fills with writes for a few bands, and so has few to rewrite. Within those zones, hot blocks go last.

export const parameters = {
  full: { default: 85, min: 1, max: 95, help: 'The percentage of held buckets that counts as full.' },
  zone: { default: 5000, min: 1, whole: true, help: 'The size of a zone, in blocks.' },
  period: {
    default: 0,
    min: 0,
    whole: true,
    help: 'How many dirty blocks are evicted before zones are chosen again. With 0, as many as the drive’s cache holds.',
  },
  batch: { default: 256, min: 1, whole: true, help: 'How many dirty blocks are evicted at a time.' },
};

/** @param {import('smrlab/policy').WritebackRound} round */
export function writeback(round) {
  const { full, zone, batch } = round.parameters;
  if (round.heldPercent < full && !round.isUrgent) return;
  /** @type {{ open: { first: number, score: number }[], left: number }} */
  const period = (round.memory[round.volume] ??= { open: [], left: 0 });
  const openBlocks = () => period.open.flatMap(({ first }) => round.blocksIn(first, first + zone));
  let blocks = period.left > 0 ? openBlocks() : [];
  if (!blocks.some((block) => block.isDirty)) {
    // A drive without a persistent cache rewrites one band at a time.
    period.left = round.parameters.period || round.driveCacheBlocks || round.blocksPerBand;
    period.open = chooseZones(round, period.left);
    blocks = openBlocks();
  }
  for (const band of round.isExplaining ? round.candidates : []) {
    const firsts = round.blocks(band).map(({ number }) => number - (number % zone));
    const open = period.open.find(({ first }) => firsts.includes(first));
    round.explain(band, open?.score ?? 0, { open: open ? 1 : 0, left: period.left });
  }

  // Evict the least recently used blocks of the open zones. Clean ones cost nothing, and are not counted.
  const end = Math.max(0, period.left - batch);
  for (const { number, isDirty } of blocks.sort((a, b) => a.lastAccess - b.lastAccess)) {
    round.evictRange(number, number + 1);
    if (isDirty && --period.left === end) break;
  }
}

/**
 * Opens the zones with many blocks and few hits, until they hold enough dirty blocks for a period.
 * @param {import('smrlab/policy').WritebackRound} round
 * @param {number} wanted
 */
function chooseZones(round, wanted) {
  const size = round.parameters.zone;
  const zones = new Map();
  for (const { number, hits, isDirty } of round.blocks()) {
    const first = number - (number % size);
    if (!zones.has(first)) zones.set(first, { first, blocks: 0, hits: 0, dirty: 0 });
    const zone = zones.get(first);
    zone.blocks++;
    zone.hits += hits;
    if (isDirty) zone.dirty++;
  }
  for (const zone of zones.values()) zone.score = (zone.blocks * zone.blocks) / (zone.hits + 1);
  const open = [];
  for (const { first, score, dirty } of [...zones.values()].sort((a, b) => b.score - a.score)) {
    open.push({ first, score });
    if ((wanted -= dirty) <= 0) break;
  }
  return open;
}

/** @param {import('smrlab/policy').AdmissionRequest} request */
export function admit(request) {
  // Linux would stop keeping writes dirty long before the cache is full.
  return request.bypassReason ? 'bypass' : 'writeback';
}

/** @param {import('smrlab/policy').IncomingData} data */
export function steer(data) {
  // A bucket is free only once all its dirty data has gone, so each zone's dirty data gets buckets of its own.
  return data.isDirty ? 1 + Math.floor(data.block / data.parameters.zone) : 0;
}
