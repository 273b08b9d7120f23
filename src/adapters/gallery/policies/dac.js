// DAC, dynamic data clustering (Chiang, Lee and Chang, 1999).
// The streams form a ladder, from cold blocks at the bottom to hot ones at the top. A block climbs a step each
// time the host overwrites it, and drops a step each time it lives so long that the cleaner has to move it.

export const streams = ['level 0 (coldest)', 'level 1', 'level 2', 'level 3', 'level 4', 'level 5 (hottest)'];
export const cleanerStreams = [0, 1, 2, 3, 4];

export const parameters = {
  levels: { default: 6, min: 1, max: 6, whole: true, help: 'How many steps the ladder has.' },
  young: {
    default: 0,
    min: 0,
    help: 'A block climbs only if it is overwritten within this many volumes of writes. With 0 it always does.',
  },
};

/** @param {import('smrlab/policy').Block} block */
export function place(block) {
  const { levels, young } = block.parameters;
  // A block's level is the stream that holds it, so there is nothing to remember. A new block comes from -1.
  const isMoved = block.fromStream >= 0;
  const level = isMoved ? block.fromStream : block.overwrittenStream;
  const step = isMoved ? -1 : young === 0 || block.age < young * block.volumeBlocks ? 1 : 0;
  block.explain({ level, step });
  return Math.max(0, Math.min(levels - 1, level + step));
}
