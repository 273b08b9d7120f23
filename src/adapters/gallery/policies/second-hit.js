// Second hit: a block is cached only when it is asked for a second time.
// Many blocks are used once and never again. Keeping those out leaves the cache to the others, and spares the SSD.

export const parameters = {
  window: {
    default: 1,
    min: 0,
    help: 'A first access is forgotten once the host has read or written this many times the cache’s size.',
  },
  writes: { default: true, help: 'Make writes wait for a second access too, and not only reads.' },
};

export const arrays = {
  seenAt: { per: 'block', initial: -1, help: 'When the block was last asked for, or -1 if it never was.' },
};

/** @param {import('smrlab/policy').AdmissionRequest} request */
export function admit(request) {
  if (request.bypassReason) return 'bypass';
  const { block, blocks, now, parameters } = request;
  const { seenAt } = request.arrays;
  const since = Math.max(0, now - parameters.window * request.cacheBlocks);
  let seen = 0;
  for (let number = block; number < block + blocks; number++) {
    if (seenAt[number] >= since) seen++;
    seenAt[number] = now;
  }
  request.explain({ seen });
  const isKnown = seen > 0 || request.cachedBlocks > 0;
  return isKnown || (request.isWrite && !parameters.writes) ? 'cache' : 'bypass';
}
