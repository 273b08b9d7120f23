// MOST (Xiao, Dong, Ma, Liu and Zhang, 2016).
// Rewriting a band costs about the same however much of it has changed. So when the cache is full, evict the
// band that has the most blocks in it: that wins the most room for one rewrite.

export const parameters = {
  full: { default: 85, min: 1, max: 95, help: 'The percentage of held buckets that counts as full.' },
};

/** @param {import('smrlab/policy').WritebackRound} round */
export function writeback(round) {
  if (round.heldPercent < round.parameters.full && !round.isUrgent) return;
  for (const band of round.isExplaining ? round.candidates : [])
    round.explain(band, round.cachedBlocks[band]);
  round.evict(round.highest('cachedBlocks'));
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
