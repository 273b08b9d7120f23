// Seeded random numbers (the sfc32 generator), with four words of plain state.
// One seed gives several independent streams, so that a workload stays the same when a policy
// draws more numbers or fewer.

export type Random = Int32Array;

export const Stream = { Devices: 1, Workload: 2 } as const;

const TWO_32 = 0x1_0000_0000;

export function seedRandom(seed: number, stream: number): Random {
  const random = Int32Array.of(stream, seed % TWO_32, Math.floor(seed / TWO_32), 1);
  for (let i = 0; i < 15; i++) randomWord(random);
  return random;
}

/** 32 random bits, unsigned. */
export function randomWord(random: Random): number {
  const result = (random[0] + random[1] + random[3]++) | 0;
  random[0] = random[1] ^ (random[1] >>> 9);
  random[1] = random[2] + (random[2] << 3);
  random[2] = ((random[2] << 21) | (random[2] >>> 11)) + result;
  return result >>> 0;
}

/** Uniform in [0, 1), with 53 bits, which is enough to reach every sector of any disk. */
export function randomFraction(random: Random): number {
  return (randomWord(random) + (randomWord(random) >>> 11) / 0x20_0000) / TWO_32;
}

export function randomBelow(random: Random, limit: number): number {
  return Math.floor(randomFraction(random) * limit);
}

export function randomBytes(random: Random, length: number): Uint8Array {
  return Uint8Array.from({ length }, () => randomWord(random) & 0xff);
}
