// Runs inside QuickJS: asking the host, and the tools that every hook has. protocol.ts says how the two sides talk.

/* global Op, Slot, Status, host, box, limit, show, madeUpRandom */
/* exported request, say, missing, arrayOf, integerIfWhole, running, leftOver */

const MOST_LINES = 20;
const ask = host;
const { Request: Asked, A, B, C, Result, Outcome, IsHeard } = Slot;
const { Get, Set: Put } = Op;
const { Number: IsNumber, Value: IsValue, Json: IsJson } = Status;

/** The hook in hand: the object that it was given, and what its call has left to be dealt with, if anything. */
const running = { given: null, left: null, factsOf: null };

function leftOver() {
  return (running.left ??= { fetched: new Map(), reasons: null, lines: 0 });
}

/** QuickJS indexes and counts far more slowly with floats. */
function integerIfWhole(number) {
  return (number | 0) === number ? number | 0 : number;
}

function request(op, text) {
  box[Asked] = op;
  const value = ask(text);
  const outcome = box[Outcome];
  if (outcome === IsNumber) return integerIfWhole(box[Result]);
  if (outcome === IsValue) return value;
  if (outcome === IsJson) return JSON.parse(value);
  throw new RangeError(value);
}

function say(op, values) {
  if (!running.factsOf || !box[IsHeard]) return;
  // A pause is not lost among too many lines, and one is enough.
  const left = leftOver();
  if (op === Op.Log ? ++left.lines > MOST_LINES + 1 : left.hasPaused) return;
  left.hasPaused ||= op === Op.Pause;
  const textOf = (value) =>
    typeof value === 'string' ? value : show(value && value === running.given ? running.factsOf() : value);
  try {
    const isTooMany = op === Op.Log && left.lines > MOST_LINES;
    const text = isTooMany ? 'This call’s further lines are left out.' : values.map(textOf).join(' ');
    request(op, JSON.stringify(text.slice(0, 1000)));
  } catch {
    // The run must go the same way whether or not anyone listens.
  }
}

/** As a prototype, it is reached only by names that the object lacks. With `keepsExtras`, those can be set for one call. */
function missing(owner, keepsExtras = false) {
  const keyOf = (name) => `+${String(name)}`;
  return new Proxy(Object.freeze({}), {
    get(target, name) {
      if (keepsExtras && running.left?.fetched.has(keyOf(name))) return running.left.fetched.get(keyOf(name));
      if (typeof name === 'symbol' || name in target || name === 'toJSON') return target[name];
      return void request(Op.Missing, JSON.stringify([owner, name]));
    },
    ...(keepsExtras && { set: (_, name, value) => Boolean(leftOver().fetched.set(keyOf(name), value)) }),
  });
}

function arrayOf(name, number) {
  function element(op, index, value) {
    if (typeof value !== 'number' && typeof value !== 'boolean')
      throw new RangeError(`arrays.${name} holds only numbers, and was given ${show(value)}`);
    box[A] = number;
    box[B] = index;
    box[C] = value;
    return request(op);
  }
  const fill = Object.freeze((value) => void element(Op.Fill, 0, value));
  function refuse(key) {
    throw new RangeError(
      `arrays.${name} has no entry ${String(key)}; apart from its entries it has length and fill`,
    );
  }
  return new Proxy(Object.freeze({}), {
    get(_, key) {
      const index = typeof key === 'string' ? +key : NaN;
      if (index === index) return element(Get, index, 0);
      return key === 'length' ? element(Op.Length, 0, 0) : key === 'fill' ? fill : refuse(key);
    },
    set(_, key, value) {
      const index = typeof key === 'string' ? +key : NaN;
      if (index !== index) refuse(key);
      element(Put, index, value);
      return true;
    },
  });
}

Math.random = () => (madeUpRandom ? madeUpRandom() : request(Op.Random));
const log = (...values) => say(Op.Log, values);
globalThis.console = { log, info: log, warn: log, error: log, debug: log };
limit(() => request(Op.IsLate));
