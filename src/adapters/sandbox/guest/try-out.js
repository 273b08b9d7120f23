// Runs inside QuickJS: finds out whether a hook relies on top-level variables, by calling it on made-up input.

/* global extremeIn */
/* exported isStateful, madeUpRandom */

/** Takes the place of the run's random numbers meanwhile. */
let madeUpRandom = null;

/** A block or a round with made-up numbers, and what the hook chooses for it. */
function tryOut(exports, hook, turn, memory) {
  let seed = turn + 1;
  const random = () => (seed = (seed * 48271 + 12345) % 2147483647) / 2147483647;
  madeUpRandom = random;
  const below = (end) => (random(), Math.floor(random() * end));
  if (hook === 'place') {
    const [number, age] = [below(16), turn % 8 === 0 ? Infinity : below(64)];
    return exports.place({
      number,
      age,
      fromStream: turn % 4 ? -1 : 0,
      bandLifetime: 32,
      volumeBlocks: 64,
    });
  }
  const taken = [];
  const finder = (sign) => (values) =>
    extremeIn(round.candidates, typeof values === 'string' ? round[values] : values, sign, hook);
  const round = {
    ...{ blocksPerBand: 64, now: 64 + turn, firstBucket: 0, endBucket: 8, bucketSectors: 64, wanted: 2 },
    ...{ minPrio: 0, candidates: [0, 1, 2, 3, 4, 5, 6, 7], memory, random: Math.random, explain() {} },
    lowest: finder(1),
    highest: finder(-1),
    obstacle: () => null,
    canTake: (id) => !taken.includes(id),
    take: (id) => void taken.push(id),
  };
  for (const column of [
    'liveBlocks',
    'filledAt',
    'prio',
    'gen',
    'sectorsUsed',
    'liveSectors',
    'hits',
    'stream',
  ])
    round[column] = Float64Array.from(round.candidates, () => below(column === 'stream' ? 1 : 64));
  exports[hook](round);
  return taken.join();
}

function isStateful(module, hook) {
  const [kept, memories] = [module(), [{}, {}]];
  for (let turn = 0; turn < (hook === 'place' ? 256 : 32); turn++)
    if (!Object.is(tryOut(kept, hook, turn, memories[0]), tryOut(module(), hook, turn, memories[1])))
      return 'yes';
  return 'no';
}
