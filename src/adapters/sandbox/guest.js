// Runs inside QuickJS, before any policy. It gives a policy the rounds of core/policy, and checks each choice
// where it is made, so that the error has the policy's line. The host checks them again.

/* global hostRandom, hostObstacle */
(() => {
  'use strict';
  const [random, obstacle] = [hostRandom, hostObstacle];
  for (const name of [
    'hostRandom',
    'hostObstacle',
    'Date',
    'Promise',
    'WeakRef',
    'FinalizationRegistry',
    'performance',
    'queueMicrotask',
  ])
    delete globalThis[name];
  Math.random = () => random();

  globalThis.console = {
    log() {
      throw new Error(
        'there is no console here; round.explain(id, score, { name: number }) shows numbers in the debugger',
      );
    },
  };

  // The limit on time cannot stop a built-in function, and an array can be billions long without taking memory.
  const LONGEST_ARRAY = 1 << 24;
  for (const name of Object.getOwnPropertyNames(Array.prototype)) {
    const method = Array.prototype[name];
    if (
      typeof method !== 'function' ||
      ['constructor', 'push', 'pop', 'at', 'values', 'keys', 'entries'].includes(name)
    )
      continue;
    Array.prototype[name] = function (...args) {
      if (
        this.length > LONGEST_ARRAY ||
        (name === 'concat' && args.some((each) => each?.length > LONGEST_ARRAY))
      )
        throw new RangeError('the array is too long');
      return method.apply(this, args);
    };
  }

  // Nothing can be left behind for a later call, or a rewound run would not be the same run.
  const frozen = new Set();
  (function freeze(value) {
    if (Object(value) !== value || frozen.has(value)) return;
    frozen.add(Object.freeze(value));
    freeze(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value))
      Object.values(Object.getOwnPropertyDescriptor(value, key)).forEach(freeze);
  })([
    globalThis,
    [].values(),
    new Map().values(),
    new Set().values(),
    ''[Symbol.iterator](),
    ''.matchAll(/a/g),
    function* () {},
    async function () {},
  ]);

  const show = (value) =>
    typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value)).slice(0, 40);

  /** JSON would turn a Map into {} and Infinity into null without a word, and the policy would fail a round later. */
  function checkMemory(value, path, checked) {
    const type = typeof value;
    const prototype = type === 'object' && value !== null ? Object.getPrototypeOf(value) : null;
    const isPlain = prototype === null || prototype === Object.prototype || prototype === Array.prototype;
    const misfit =
      type === 'number'
        ? !Number.isFinite(value) && String(value)
        : type === 'function' || type === 'symbol' || type === 'bigint'
          ? `a ${type}`
          : !isPlain && `of the class ${prototype.constructor?.name}`;
    if (misfit)
      throw new Error(
        `round.memory holds only JSON (plain objects, arrays, text, finite numbers, booleans and null), but ${path} is ${misfit}`,
      );
    if (type !== 'object' || value === null || checked.has(value)) return;
    checked.add(value);
    for (const key of Object.keys(value))
      if (!Number.isFinite(value[key]))
        checkMemory(value[key], Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`, checked);
  }

  function play(module, name, json, buffer) {
    const { scalars, lengths, memory, wantsReasons } = JSON.parse(json);
    const [round, taken, reasons] = [{ ...scalars, memory, random: Math.random }, [], []];
    let offset = 0;
    for (const [column, length] of Object.entries(lengths)) {
      round[column] = new Float64Array(buffer, offset, length);
      offset += 8 * length;
    }
    const candidates = round.candidates;
    round.candidates = [...candidates];
    const [what, wanted] = name === 'clean' ? ['band', 1] : ['bucket', scalars.wanted];
    round.obstacle = (id) =>
      name === 'clean'
        ? candidates.includes(id)
          ? null
          : 'not full'
        : obstacle(typeof id === 'number' ? id : NaN) || null;
    round.canTake = (id) => !round.obstacle(id) && !taken.includes(id);
    round.take = (id) => {
      const cause = !Number.isInteger(id)
        ? 'not a whole number'
        : taken.includes(id)
          ? 'taken already'
          : round.obstacle(id);
      if (cause) throw new RangeError(`${what} ${show(id)} cannot be taken: it is ${cause}`);
      if (taken.length === wanted)
        throw new RangeError(
          `${what} ${id} is one too many: ${wanted} ${wanted === 1 ? 'is' : 'are'} wanted`,
        );
      taken.push(id);
    };
    round.explain = wantsReasons
      ? (id, score, parts) => void reasons.push([id, score, typeof parts === 'object' ? { ...parts } : {}])
      : () => {};
    module()[name](round);
    checkMemory(round.memory, 'round.memory', new Set());
    return JSON.stringify({ taken, reasons, memory: round.memory });
  }

  return {
    play,
    place: (module, number, age, fromStream, bandLifetime, volumeBlocks) =>
      module().place({ number, age, fromStream, bandLifetime, volumeBlocks }),
    describe(module) {
      const { replace, clean, place, streams, cleanerStreams } = module();
      return JSON.stringify({
        replace: typeof replace,
        clean: typeof clean,
        place: typeof place,
        streams,
        cleanerStreams,
      });
    },
  };
})();
