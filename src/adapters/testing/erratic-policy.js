// Gives every hook a random answer. A hook whose bit is set in `erring` often gives one that is not allowed.

export const parameters = { erring: { default: 0, min: 0, whole: true } };
export const streams = ['a', 'b', 'c'];
export const arrays = { seen: { per: 'block', type: 'uint8' } };

const below = (end) => Math.floor(Math.random() * end);
const any = (list) => list[below(list.length)];
const junk = () =>
  any([-1, 0, 1.5, NaN, Infinity, 2 ** 40, below(300), '3', 'continue', null, undefined, {}, [1], true]);

const HOOKS = 'replace writeback admit steer onAccess onOverwrite onEvict clean place merge schedule';
const errs = ({ parameters: { erring } }, hook) =>
  erring > 0 && (erring >> HOOKS.split(' ').indexOf(hook)) % 2 === 1 && below(4) > 0;

function takeOne(round, hook) {
  if (!errs(round, hook)) return round.take(any(round.candidates));
  for (let takes = below(3); takes > 0; takes--) round.take(below(2) ? junk() : any(round.candidates));
}

export function replace(round) {
  if (errs(round, 'replace')) return round.take(junk());
  const buckets = new Set(Array.from({ length: round.wanted }, () => any(round.candidates)));
  for (const bucket of buckets) if (round.canTake(bucket)) round.take(bucket);
}

export function clean(round) {
  takeOne(round, 'clean');
}

export function merge(round) {
  if (round.reason !== 'idle' || below(2)) takeOne(round, 'merge');
}

export function schedule(round) {
  takeOne(round, 'schedule');
}

export function place(block) {
  return errs(block, 'place') ? junk() : below(3);
}

export function writeback(round) {
  if (errs(round, 'writeback'))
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
  return errs(request, 'admit') ? junk() : any(['bypass', 'cache', 'writethrough', 'writeback', 'writeback']);
}

export function steer(data) {
  if (errs(data, 'steer')) return junk();
  return data.isContinuation && below(2) ? 'continue' : below(50);
}

function notice(given, hook) {
  given.arrays.seen[errs(given, hook) ? junk() : given.block]++;
}

export const onAccess = (given) => notice(given, 'onAccess');
export const onOverwrite = (given) => notice(given, 'onOverwrite');
export const onEvict = (given) => notice(given, 'onEvict');
