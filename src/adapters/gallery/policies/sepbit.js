// SepBIT (Wang, Li, Lee, Ouyang, Shi and Huang, 2022).
// It guesses when each block will die, and puts blocks with like guesses together. A new block will probably
// live as long as the copy that it replaces did. A moved block that is old already will probably live on.

export const streams = [
  'short-lived writes',
  'long-lived writes',
  'moved out of stream 0',
  'moved and young',
  'moved and older',
  'moved and oldest',
];
export const cleanerStreams = [2, 3, 4, 5];

export const parameters = {
  young: { default: 4, min: 0, help: 'A moved block is young below this many lifetimes of a band.' },
  old: { default: 16, min: 0, help: 'A moved block is among the oldest from this many lifetimes on.' },
};

/** @param {import('smrlab/policy').Block} block */
export function place(block) {
  // The yardstick for all ages is how long a band of short-lived writes lasts before it is cleaned.
  const { age, fromStream, bandLifetime } = block;
  block.explain({ lifetimes: age < Infinity ? age / bandLifetime : Infinity });
  if (fromStream < 0) return age < bandLifetime ? 0 : 1;
  if (fromStream === 0) return 2;
  const { young, old } = block.parameters;
  return age < young * bandLifetime ? 3 : age < old * bandLifetime ? 4 : 5;
}
