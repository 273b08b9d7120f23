// Policies to start from. Each does what a built-in one does.

export const POLICY_TEMPLATES = {
  replacement: `// Which buckets give up their data. This one does what lru does.
// For each bucket there are prio, sectorsUsed, liveSectors, hits and gen.
export function replace(round) {
  const { prio, minPrio, sectorsUsed } = round;
  const floor = Math.trunc((32768 - minPrio) / 8);
  const scored = round.candidates.map((bucket) => {
    const recency = prio[bucket] - minPrio + floor;
    const sectors = sectorsUsed[bucket];
    const score = recency * sectors;
    round.explain(bucket, score, { recency, sectors });
    return { bucket, score };
  });
  scored.sort((a, b) => a.score - b.score);
  for (const { bucket } of scored.slice(0, round.wanted)) round.take(bucket);
}
`,
  cleaning: `// Which band is cleaned next. This one does what greedy does.
// For each band there are liveBlocks, filledAt and stream.
export function clean(round) {
  const { candidates, liveBlocks } = round;
  let best = candidates[0];
  for (const band of candidates) {
    round.explain(band, liveBlocks[band]);
    if (liveBlocks[band] < liveBlocks[best]) best = band;
  }
  round.take(best);
}
`,
  placement: `// Which open band a block goes to. This one does what hot-cold does.
// A block has number, age, fromStream, bandLifetime and volumeBlocks.
export const streams = ['hot blocks', 'cold blocks'];

export function place(block) {
  return block.age < block.volumeBlocks / 2 ? 0 : 1;
}
`,
};
