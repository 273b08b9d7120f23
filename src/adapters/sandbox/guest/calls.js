// Runs inside QuickJS: calls a hook with the object that policy-api.d.ts describes. Its members fetch from the host
// what the policy asks for, and the host checks each choice when it is made, so an error has the policy's line.

/* global Op, Slot, Status, A, B, Result, Outcome, box, freeze, show, checkMemory, isStateful */
/* global request, say, missing, arrayOf, integerIfWhole, running, leftOver, finderOf */
/* exported entries */

const { Count, IsExplaining } = Slot;
const { Member } = Op;
const { Returned, ReturnedWord } = Status;
const MOST_ARGUMENTS = 60000;

function member(number, count = 0) {
  box[A] = number;
  box[Count] = count;
  return request(Member);
}

/** Passing them as arguments is three times as fast as any other way. */
function listOf(numbers) {
  return numbers.length > MOST_ARGUMENTS ? [...numbers] : Reflect.apply((...all) => all, null, numbers);
}

function methodOf(owner, name, number) {
  // These two only ask, so anything that is not a number just cannot be taken.
  const isLenient = name === 'canTake' || name === 'obstacle';
  const most = /Range$|In$/.test(name) ? 3 : 1;
  return (...args) => {
    const count = Math.min(args.length, most);
    for (let i = 0; i < count; i++) {
      if (typeof args[i] !== 'number' && !isLenient)
        throw new RangeError(`${owner}.${name} needs a number, but was given ${show(args[i])}`);
      box[B + i] = typeof args[i] === 'number' ? args[i] : NaN;
    }
    return member(number, count);
  };
}

const always = (value) => () => value;
const once = (name, fetch) => () => {
  const { fetched } = leftOver();
  if (!fetched.has(name)) fetched.set(name, fetch());
  return fetched.get(name);
};

/** A getter for each member of a hook's object. */
function gettersOf(spec, tools) {
  const { owner, members, isRound } = spec;
  const partsOf = (parts) => (typeof parts === 'object' ? { ...parts } : {});
  const note = isRound
    ? (id, score, parts) => void (leftOver().reasons ??= []).push([id, score, partsOf(parts)])
    : (parts) => void (leftOver().reasons = [[0, 0, partsOf(parts)]]);
  const [explain, ignore] = freeze([note, () => {}]);
  const getters = {
    memory: once('memory', () => request(Op.Load)),
    arrays: always(tools.arrays),
    parameters: always(tools.parameters),
    seconds: () => request(Op.Seconds),
    random: always(Math.random),
    pause: always(freeze((message = '') => say(Op.Pause, [message]))),
    ...(isRound !== null && { explain: () => (box[IsExplaining] ? explain : ignore) }),
    ...(isRound && {
      isExplaining: () => box[IsExplaining] === 1,
      lowest: always(freeze(finderOf(spec, 'lowest', 1))),
      highest: always(freeze(finderOf(spec, 'highest', -1))),
    }),
  };
  members.forEach(([name, kind], number) => {
    getters[name] = {
      number: () => integerIfWhole(box[number]),
      flag: () => box[number] === 1,
      asked: () => member(number),
      column: once(name, () => new Float64Array(member(number))),
      list: once(name, () => listOf(new Int32Array(member(number)))),
      method: kind === 'method' && always(freeze(methodOf(owner, name, number))),
    }[kind];
  });
  return getters;
}

function descriptorOf({ owner, isOpen, isRound }, name, fetch) {
  function set(value) {
    if (name === 'memory') leftOver().fetched.set(name, value);
    else if (isOpen && isRound) Object.defineProperty(this, name, { value, writable: true });
    else throw new RangeError(`${owner}.${name} cannot be changed`);
  }
  // A round's members are used in loops, so each becomes a plain one when it is first read.
  function getAndKeep() {
    const value = fetch();
    Reflect.defineProperty(this, name, { value, writable: isOpen });
    return value;
  }
  const get = isRound && name !== 'memory' ? getAndKeep : fetch;
  return { get: freeze(get), set: freeze(set), enumerable: true, configurable: true };
}

/** The first five members of place's block are plain ones, which can be changed. */
function blockMaker(descriptors, owner) {
  const plain = { value: 0, writable: true, enumerable: true };
  const own = { number: plain, age: plain, fromStream: plain, bandLifetime: plain, volumeBlocks: plain };
  const prototype = Object.freeze(Object.create(missing(owner, true), descriptors));
  return () => Object.seal(Object.create(prototype, own));
}

/** Returns a function that gives an object for a call. */
function makerOf(spec, getters) {
  const { owner, isOpen, isRound } = spec;
  const descriptors = Object.fromEntries(
    Object.entries(getters).map(([name, fetch]) => [name, descriptorOf(spec, name, fetch)]),
  );
  if (isOpen && !isRound) return blockMaker(descriptors, owner);
  const last = missing(owner);
  if (isOpen) return () => Object.create(last, descriptors);
  const shared = Object.freeze(Object.create(last, descriptors));
  return isRound ? () => Object.create(shared) : always(shared);
}

function finish({ owner, answers }, answer) {
  const { left } = running;
  if (left?.fetched.has('memory')) {
    checkMemory(left.fetched.get('memory'), `${owner}.memory`, new Set());
    request(Op.Store, JSON.stringify(left.fetched.get('memory')) ?? 'null');
  }
  if (left?.reasons) request(Op.Explain, JSON.stringify(left.reasons));
  running.left = null;
  const word = (typeof answer === 'string' ? answers?.[answer] : -1) ?? -1;
  if (typeof answer !== 'number' && answers !== null && word < 0)
    request(Op.Misfit, JSON.stringify(show(answer)));
  box[Result] = typeof answer === 'number' ? answer : word;
  box[Outcome] = word >= 0 ? ReturnedWord : Returned;
}

/** Place is called for every block, and each step of this is a part of its cost. So one object is filled in again and again. */
function placerOf(place, make, factsOf, ending) {
  let kept = make();
  return function call() {
    var block = kept, facts = box, own = running; // prettier-ignore
    try {
      block.number = facts[0];
      block.age = facts[1];
      block.fromStream = facts[2] | 0;
      block.bandLifetime = facts[3];
      block.volumeBlocks = facts[4];
    } catch {
      kept = make(); // the policy has frozen it
      return call();
    }
    if (own.given !== block) Object.assign(own, { given: block, factsOf });
    var answer = place(block);
    if (own.left || typeof answer !== 'number') return finish(ending, answer);
    facts[Result] = answer;
    facts[Outcome] = Returned;
  };
}

/** `steady` is the hook itself, if the module need not be run again for each call. */
function callerOf(spec, module, steady, tools) {
  const { name, owner, members } = spec;
  const getters = gettersOf(spec, tools);
  const make = makerOf(spec, getters);
  const shown = members.filter(([, kind]) => ['number', 'flag', 'asked'].includes(kind));
  const factsOf = () => Object.fromEntries(shown.map(([fact]) => [fact, getters[fact]()]));
  const hook = steady ?? ((given) => module()[name](given));
  const answers = spec.answers && {
    __proto__: null,
    ...Object.fromEntries(spec.answers.map((word, i) => [word, i])),
  };
  const ending = { owner, answers };
  if (name === 'place') return placerOf(hook, make, factsOf, ending);
  return () => {
    running.factsOf = factsOf;
    const answer = hook((running.given = make()));
    finish(ending, answer);
  };
}

const entries = {
  /** Gives a function for each hook. */
  prepare(module, json) {
    const { specs, isSteady, parameters, arrays } = JSON.parse(json);
    const closed = (members, owner) => Object.freeze(Object.setPrototypeOf(members, missing(owner)));
    const tools = {
      parameters: closed(parameters, 'parameters'),
      arrays: closed(Object.fromEntries(arrays.map((name, i) => [name, arrayOf(name, i)])), 'arrays'),
    };
    const steady = isSteady ? module() : {};
    return Object.fromEntries(
      specs.map((spec) => [spec.name, callerOf(spec, module, steady[spec.name], tools)]),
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
