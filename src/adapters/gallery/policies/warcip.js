// WARCIP (Yang, Pei and Yang, 2019).
// A block's interval is the time between two writes of it. Blocks with like intervals should die together, so
// each write joins the cluster whose centre, the mean interval in its open band, is nearest to its own.

export const streams = ['moved blocks', 'cluster 1', 'cluster 2', 'cluster 3', 'cluster 4', 'cluster 5'];
export const cleanerStreams = [0];

export const parameters = {
  period: {
    default: 256,
    min: 1,
    whole: true,
    help: 'The clusters are reviewed after this many bands fill.',
  },
};

export const arrays = {
  penalty: { per: 'block', help: 'How old the block was when the cleaner last moved it.' },
  centre: { per: 6, help: 'For each stream: the mean interval in its open band.' },
  writes: { per: 6, help: 'For each stream: the blocks that it has taken since the last review.' },
  // It is read at every write, and an array is much quicker than memory.
  order: { per: 6, help: 'The streams that are clusters now, in order. A 0 ends the list.' },
};

const ALL = [1, 2, 3, 4, 5];

/** @param {import('smrlab/policy').Block} block */
export function place(block) {
  const { penalty, centre, writes, order } = block.arrays;
  const { number, blocks } = block;
  const age = block.age < Infinity ? block.age : 0;
  if (block.fromStream >= 0) {
    // It has outlived the blocks beside it, so its next interval will count as longer.
    penalty[number] = age;
    return 0;
  }
  const interval = age + penalty[number];
  penalty[number] = 0;

  if (order[0] === 0) ALL.forEach((stream, i) => (order[i] = stream));
  let [nearest, distance] = [0, Infinity];
  for (let i = 0, stream; (stream = order[i]) > 0; i++) {
    const gap = Math.abs(centre[stream] - interval);
    if (gap <= distance) [nearest, distance] = [stream, gap];
  }
  block.explain({ interval, distance });

  const held = block.openBlocks[nearest];
  centre[nearest] = (held * centre[nearest] + blocks * interval) / (held + blocks);
  writes[nearest] += blocks;
  if (held + blocks >= block.blocksPerBand) bandFilled(block, nearest);
  return nearest;
}

/**
 * Now and then a busy cluster is split in two, or a quiet one is marked. That one goes when its band is full.
 * @param {import('smrlab/policy').Block} block
 * @param {number} filled
 */
function bandFilled({ memory, arrays, parameters, blocksPerBand }, filled) {
  const { centre, writes, order } = arrays;
  const clusters = ALL.map((_, i) => order[i]).filter((stream) => stream > 0);
  if (memory.marked === filled) {
    clusters.splice(clusters.indexOf(filled), 1);
    memory.marked = 0;
  }
  memory.bands = (memory.bands ?? 0) + 1;
  if (memory.bands % parameters.period === 0) {
    const total = ALL.reduce((sum, stream) => sum + writes[stream], 0);
    const busy = clusters.findIndex((stream) => writes[stream] > total / 2);
    const unused = ALL.find((stream) => !clusters.includes(stream));
    if (busy >= 0 && unused) {
      centre[unused] = (centre[clusters[busy]] + (busy > 0 ? centre[clusters[busy - 1]] : 0)) / 2;
      clusters.splice(busy, 0, unused);
    } else if (!memory.marked && clusters.length > 1) {
      memory.marked = clusters.find((stream) => writes[stream] < blocksPerBand) ?? 0;
    }
    writes.fill(0);
  }
  ALL.forEach((_, i) => (order[i] = clusters[i] ?? 0));
}
