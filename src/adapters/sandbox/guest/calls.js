// Runs inside QuickJS: calls a hook with the object that policy-api.d.ts describes. That object holds nothing itself.
// Its members fetch from the host what the policy asks for, and the host checks each choice when it is made, so an
// error has the policy's line. protocol.ts says how the two sides talk.

/* global Op, Slot, Status, host, box, limit, freeze, show, checkMemory, isStateful, madeUpRandom */
/* exported entries */

const MOST_LINES = 20;
const ask = host;
const { slice } = Array.prototype;
const { Request: Asked, A, B, C, Count, Result, Outcome, IsExplaining, IsHeard, FirstFact } = Slot;
const { Get, Set: Put, Member } = Op;
const { Number: IsNumber, Value: IsValue, Json: IsJson } = Status;

/** The hook that is running, and what it has fetched or said. */
let hook = null;
let fetched = null;
let reasons = null;
let lines = 0;

function request(op, text) {
  box[Asked] = op;
  const value = ask(text);
  const outcome = box[Outcome];
  if (outcome === IsNumber) return integerIfWhole(box[Result]);
  if (outcome === IsValue) return value;
  if (outcome === IsJson) return JSON.parse(value);
  throw new RangeError(value);
}

/** QuickJS indexes and counts far more slowly with floats. */
function integerIfWhole(number) {
  return (number | 0) === number ? number | 0 : number;
}

function say(op, values) {
  if (!hook || !box[IsHeard] || ++lines > MOST_LINES + 1) return;
  const textOf = (value) =>
    typeof value === 'string' ? value : show(value === hook.given ? hook.facts() : value);
  try {
    const text =
      lines > MOST_LINES ? 'This call’s further lines are left out.' : values.map(textOf).join(' ');
    request(op, JSON.stringify(text.slice(0, 1000)));
  } catch {
    // The run must go the same way whether or not anyone listens.
  }
}

Math.random = () => (madeUpRandom ? madeUpRandom() : request(Op.Random));
const log = (...values) => say(Op.Log, values);
globalThis.console = { log, info: log, warn: log, error: log, debug: log };
limit(() => request(Op.IsLate));

/** As a prototype, it is reached only by names that the object lacks. */
function missing(owner) {
  return new Proxy(Object.freeze({}), {
    get(target, name) {
      if (typeof name === 'symbol' || name in target || name === 'toJSON') return target[name];
      return void request(Op.Missing, JSON.stringify([owner, name]));
    },
  });
}

function arrayOf(name, number) {
  const element = (op, index, value) => {
    box[A] = number;
    box[B] = index;
    box[C] = value;
    return request(op);
  };
  const checked = (value) => {
    if (typeof value === 'number' || typeof value === 'boolean') return +value;
    throw new RangeError(`arrays.${name} holds only numbers, and was given ${show(value)}`);
  };
  const fill = Object.freeze((value) => void element(Op.Fill, 0, checked(value)));
  const refuse = (key) => {
    throw new RangeError(
      `arrays.${name} has no entry ${String(key)}; apart from its entries it has length and fill`,
    );
  };
  return new Proxy(Object.freeze({}), {
    get(_, key) {
      const index = typeof key === 'string' ? +key : NaN;
      if (index === index) return element(Get, index, 0);
      return key === 'length' ? element(Op.Length, 0, 0) : key === 'fill' ? fill : refuse(key);
    },
    set(_, key, value) {
      const index = typeof key === 'string' ? +key : NaN;
      if (index !== index) refuse(key);
      element(Put, index, checked(value));
      return true;
    },
  });
}

function member(number, count = 0) {
  box[A] = number;
  box[Count] = count;
  return request(Member);
}

/** These two only ask, so anything that is not a number just cannot be taken. */
const LENIENT = ['canTake', 'obstacle'];

function methodOf(owner, name, number) {
  const isLenient = LENIENT.includes(name);
  return (...args) => {
    const count = Math.min(args.length, name === 'take' || isLenient ? 1 : 3);
    for (let i = 0; i < count; i++) {
      if (typeof args[i] !== 'number' && !isLenient)
        throw new RangeError(`${owner}.${name} needs a number, but was given ${show(args[i])}`);
      box[B + i] = typeof args[i] === 'number' ? args[i] : NaN;
    }
    return member(number, count);
  };
}

/** A getter for each member of a hook's object. */
function gettersOf({ owner, members, isRound }, tools) {
  const once = (name, fetch) => () => (
    (fetched ??= new Map()).has(name) || fetched.set(name, fetch()),
    fetched.get(name)
  );
  const always = (value) => () => value;
  const partsOf = (parts) => (typeof parts === 'object' ? { ...parts } : {});
  const note = isRound
    ? (id, score, parts) => void (reasons ??= []).push([id, score, partsOf(parts)])
    : (parts) => void (reasons = [[0, 0, partsOf(parts)]]);
  const [explain, ignore] = freeze([note, () => {}]);
  const getters = {
    memory: once('memory', () => request(Op.Load)),
    arrays: always(tools.arrays),
    parameters: always(tools.parameters),
    seconds: () => request(Op.Seconds),
    random: always(Math.random),
    pause: always(freeze((message = '') => say(Op.Pause, [message]))),
    ...(isRound !== null && { explain: () => (box[IsExplaining] ? explain : ignore) }),
    ...(isRound && { isExplaining: () => box[IsExplaining] === 1 }),
  };
  members.forEach(([name, kind], number) => {
    const slot = FirstFact + number;
    getters[name] = {
      number: () => () => integerIfWhole(box[slot]),
      flag: () => () => box[slot] === 1,
      asked: () => () => member(number),
      column: () => once(name, () => new Float64Array(member(number))),
      list: () => once(name, () => slice.call(new Int32Array(member(number)))),
      method: () => always(freeze(methodOf(owner, name, number))),
    }[kind]();
  });
  return getters;
}

/** Returns a function that makes the object for one call. */
function makerOf(spec, getters) {
  const descriptors = {};
  for (const [name, get] of Object.entries(getters)) {
    function set(value) {
      if (name === 'memory') (fetched ??= new Map()).set(name, value);
      else if (!spec.isOpen) throw new RangeError(`${spec.owner}.${name} cannot be changed`);
      else Object.defineProperty(this, name, { value, writable: true });
    }
    descriptors[name] = { get: freeze(get), set: freeze(set), enumerable: true, configurable: spec.isOpen };
  }
  const last = missing(spec.owner);
  if (spec.isOpen && spec.isRound) return () => Object.create(last, descriptors);
  const shared = Object.freeze(Object.create(last, descriptors));
  if (!spec.isOpen) return () => shared;
  class Block {
    number = box[FirstFact] < 0x80000000 ? box[FirstFact] | 0 : box[FirstFact];
    age = box[FirstFact + 1];
    fromStream = box[FirstFact + 2] | 0;
    bandLifetime = box[FirstFact + 3];
    volumeBlocks = box[FirstFact + 4];
  }
  delete Block.prototype.constructor;
  Object.freeze(Object.setPrototypeOf(Block.prototype, shared));
  return () => new Block();
}

function keep(owner) {
  const memory = fetched.get('memory');
  checkMemory(memory, `${owner}.memory`, new Set());
  request(Op.Store, JSON.stringify(memory) ?? 'null');
}

function callerOf(spec, exportsOf, tools) {
  const { name, owner, members, answers } = spec;
  const getters = gettersOf(spec, tools);
  const make = makerOf(spec, getters);
  const shown = members.filter(([, kind]) => ['number', 'flag', 'asked'].includes(kind));
  const own = {
    given: null,
    facts: () => Object.fromEntries(shown.map(([fact]) => [fact, getters[fact]()])),
  };
  return () => {
    hook = own;
    fetched = reasons = null;
    lines = 0;
    const answer = exportsOf()[name]((own.given = make()));
    if (fetched !== null && fetched.has('memory')) keep(owner);
    if (reasons !== null) request(Op.Explain, JSON.stringify(reasons));
    const word = typeof answer === 'number' || answers === null ? -1 : answers.indexOf(answer);
    if (word < 0 && answers !== null && typeof answer !== 'number')
      request(Op.Misfit, JSON.stringify(show(answer)));
    box[Result] = word < 0 && typeof answer === 'number' ? answer : word;
    box[Outcome] = word < 0 ? Status.Returned : Status.ReturnedWord;
  };
}

const entries = {
  /** Gives a function for each hook. A module that `isSteady` has no top-level state, so it need not be run again for each call. */
  prepare(module, json) {
    const { specs, isSteady, parameters, arrays } = JSON.parse(json);
    const tools = {
      parameters: Object.freeze(Object.setPrototypeOf(parameters, missing('parameters'))),
      arrays: Object.freeze(
        Object.setPrototypeOf(
          Object.fromEntries(arrays.map((name, i) => [name, arrayOf(name, i)])),
          missing('arrays'),
        ),
      ),
    };
    const steady = isSteady && module();
    return Object.fromEntries(
      specs.map((spec) => [spec.name, callerOf(spec, steady ? () => steady : module, tools)]),
    );
  },
  isStateful,
  describe(module) {
    const exports = module();
    const { streams, cleanerStreams, parameters, arrays } = exports;
    const types = Object.fromEntries(Object.entries(exports).map(([name, value]) => [name, typeof value]));
    // JSON has no Infinity, and an array may well start with it.
    const spell = (_, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? { number: String(value) } : value;
    return JSON.stringify({ types, streams, cleanerStreams, parameters, arrays }, spell);
  },
};
