// Latencies in a histogram of fixed size: 64 steps to each doubling, so a percentile is within 1%.

const STEP_BITS = 6;
const STEPS = 1 << STEP_BITS;
const LONGEST_US = 0x7fffffff;

export interface Latencies {
  counts: Float64Array;
  count: number;
  sumUs: number;
  maxUs: number;
}

export function createLatencies(): Latencies {
  return { counts: new Float64Array((32 - STEP_BITS) * STEPS), count: 0, sumUs: 0, maxUs: 0 };
}

export function addLatency(latencies: Latencies, us: number): void {
  const whole = Math.min(Math.round(us), LONGEST_US);
  const dropped = Math.max(0, 31 - STEP_BITS - Math.clz32(whole));
  latencies.counts[dropped * STEPS + (whole >> dropped)]++;
  latencies.count++;
  latencies.sumUs += us;
  if (us > latencies.maxUs) latencies.maxUs = us;
}

export function percentileUs({ counts, count, maxUs }: Latencies, percent: number): number {
  let left = Math.ceil((count * percent) / 100);
  const index = counts.findIndex((inStep) => (left -= inStep) <= 0);
  const dropped = Math.max(0, (index >> STEP_BITS) - 1);
  const width = 1 << dropped;
  return Math.min(maxUs, (index - dropped * STEPS) * width + (width - 1) / 2);
}
