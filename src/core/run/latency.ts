// Latencies in a histogram with 64 steps to each doubling, so a percentile is within 1%.
// It has room for 35 minutes at first, and grows if it must.

const STEP_BITS = 6;
const STEPS = 1 << STEP_BITS;
const LARGEST_INT = 0x7fffffff;

export interface Latencies {
  counts: Float64Array;
  count: number;
  sumUs: number;
  maxUs: number;
}

export function createLatencies(): Latencies {
  return { counts: new Float64Array((32 - STEP_BITS) * STEPS), count: 0, sumUs: 0, maxUs: 0 };
}

function stepOf(us: number): number {
  if (us > LARGEST_INT) return STEPS + stepOf(Math.floor(us / 2));
  const dropped = Math.max(0, 31 - STEP_BITS - Math.clz32(us));
  return dropped * STEPS + (us >> dropped);
}

export function addLatency(latencies: Latencies, us: number): void {
  const step = stepOf(Math.round(us));
  if (step >= latencies.counts.length) {
    const grown = new Float64Array(step + STEPS);
    grown.set(latencies.counts);
    latencies.counts = grown;
  }
  latencies.counts[step]++;
  latencies.count++;
  latencies.sumUs += us;
  if (us > latencies.maxUs) latencies.maxUs = us;
}

/** In microseconds. */
export function middleOfStep(index: number): number {
  const dropped = Math.max(0, (index >> STEP_BITS) - 1);
  const width = Number(1n << BigInt(dropped));
  return (index - dropped * STEPS) * width + (width - 1) / 2;
}

export function percentileUs({ counts, count, maxUs }: Latencies, percent: number): number {
  let left = Math.ceil((count * percent) / 100);
  return Math.min(maxUs, middleOfStep(counts.findIndex((inStep) => (left -= inStep) <= 0)));
}
