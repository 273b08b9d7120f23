// MiDA (Park, Lee, Kim and Noh, 2021).
// A block that the cleaner has had to move many times is old, and will probably live on. So blocks are
// grouped by how often they have been moved since the host last wrote them.

export const streams = ['new', 'moved once', 'moved twice', 'moved 3 times', 'moved 4 times', 'moved more'];
export const cleanerStreams = [1, 2, 3, 4, 5];

export const parameters = {
  groups: { default: 6, min: 2, max: 6, whole: true, help: 'How many of the streams are used.' },
};

/** @param {import('smrlab/policy').Block} block */
export function place(block) {
  // A write of the host's comes from stream -1, so it goes to stream 0.
  const moves = block.fromStream + 1;
  block.explain({ moves });
  return Math.min(moves, block.parameters.groups - 1);
}
