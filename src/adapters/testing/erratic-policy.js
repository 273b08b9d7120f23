// Gives every hook a random answer, and with the chance `illegal` one that is not allowed.

export const parameters = { illegal: { default: 0, min: 0, max: 1 } };
export const streams = ['a', 'b', 'c'];
export const arrays = { seen: { per: 'block', type: 'uint8' } };

const below = (end) => Math.floor(Math.random() * end);
const any = (list) => list[below(list.length)];
const junk = () =>
  any([-1, 0, 1.5, NaN, Infinity, 2 ** 40, below(300), '3', 'continue', null, undefined, {}, [1], true]);

/** `rarity` evens out how often the hooks are called. */
const errs = (given, rarity = 1) => Math.random() < given.parameters.illegal / rarity;

function takeOne(round, rarity) {
  if (!errs(round, rarity)) return round.take(any(round.candidates));
  for (let takes = below(3); takes > 0; takes--) round.take(below(2) ? junk() : any(round.candidates));
}

export function replace(round) {
  if (errs(round)) return round.take(junk());
  const buckets = new Set(Array.from({ length: round.wanted }, () => any(round.candidates)));
  for (const bucket of buckets) if (round.canTake(bucket)) round.take(bucket);
}

export function clean(round) {
  takeOne(round, 1);
}

export function merge(round) {
  if (round.reason !== 'idle' || below(2)) takeOne(round, 1);
}

export function schedule(round) {
  takeOne(round, 8);
}

export function place(block) {
  return errs(block, 30) ? junk() : below(3);
}

export function writeback(round) {
  if (errs(round))
    round[any(['take', 'takeRange', 'evict', 'evictRange', 'wait', 'blocks', 'bandOf'])](
      junk(),
      junk(),
      junk(),
    );
  for (let acts = below(4); acts > 0; acts--) {
    const first = round.firstBlock + Math.random() * (round.endBlock - round.firstBlock);
    any([
      () => round.take(any(round.candidates)),
      () => round.evict(round.bandOf(first)),
      () => round.takeRange(first, first + below(100), below(20)),
      () => round.evictRange(first, first + below(100)),
      () => round.pace(),
      () => round.wait(Math.random()),
    ])();
  }
}

export function admit(request) {
  return errs(request, 10) ? junk() : any(['bypass', 'cache', 'writethrough', 'writeback', 'writeback']);
}

export function steer(data) {
  if (errs(data, 10)) return junk();
  return data.isContinuation && below(2) ? 'continue' : below(50);
}

function notice(given) {
  given.arrays.seen[errs(given, 10) ? junk() : given.block]++;
}

export const onAccess = notice;
export const onOverwrite = notice;
export const onEvict = notice;
