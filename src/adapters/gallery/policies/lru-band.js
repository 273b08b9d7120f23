// LRU-band, a baseline in the paper on PORE (Wang, Wang, Chai, Wang and Sun, 2017).
// When the cache is full, evict the least recently used block. Its band has to be rewritten anyway, so every
// other block of that band goes with it, however hot.

export const parameters = {
  full: { default: 85, min: 1, max: 95, help: 'The percentage of held buckets that counts as full.' },
};

/** @param {import('smrlab/policy').WritebackRound} round */
export function writeback(round) {
  if (!round.isUrgent && round.heldPercent < round.parameters.full) return;
  for (const band of round.isExplaining ? round.candidates : [])
    round.explain(band, round.now - round.oldestAccess[band]);
  round.evict(round.lowest('oldestAccess'));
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
