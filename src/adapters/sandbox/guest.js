// Runs inside QuickJS, before any policy. It gives a policy the rounds of core/policy, and checks each choice
// where it is made, so that the error has the policy's line. The host checks them again.

/* global hostRandom, hostObstacle, hostIsLate */
(() => {
  'use strict';
  const [obstacle, isLate] = [hostObstacle, hostIsLate];
  let random = hostRandom;
  for (const name of [
    'hostRandom',
    'hostObstacle',
    'hostIsLate',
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

  const { slice } = Array.prototype;

  // The limit on time cannot stop a built-in function, and an array can be billions long without taking memory.
  const LONGEST_ARRAY = 1 << 24;
  // Ten thousand calls on a long array would go far beyond the limit, so each of them asks for the time.
  const LONG_ARRAY = 4096;
  function stopIfLate() {
    if (isLate()) for (;;); // until QuickJS next reports, and is stopped in a way that no policy can catch
  }
  const typedArrays = Object.getPrototypeOf(Float64Array.prototype);
  for (const name of ['sort', 'toSorted', 'slice', 'fill', 'join']) {
    const method = typedArrays[name];
    typedArrays[name] = function (...args) {
      if (this.length > LONG_ARRAY) stopIfLate();
      return method.apply(this, args);
    };
  }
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
      if (this.length > LONG_ARRAY) stopIfLate();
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
    const candidates = new Int32Array(buffer, offset);
    round.candidates = slice.call(candidates);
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

  /** A block or a round with made-up numbers, and what the hook chooses for it. */
  function tryOut(exports, hook, turn, memory) {
    let seed = turn + 1;
    random = () => (seed = (seed * 48271 + 12345) % 2147483647) / 2147483647;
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
    const round = {
      ...{ blocksPerBand: 64, now: 64 + turn, firstBucket: 0, endBucket: 8, bucketSectors: 64, wanted: 2 },
      ...{ minPrio: 0, candidates: [0, 1, 2, 3, 4, 5, 6, 7], memory, random: Math.random, explain() {} },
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

  return {
    play,
    isStateful,
    reserve: (bytes) => void new ArrayBuffer(bytes),
    place(module, number, age, fromStream, bandLifetime, volumeBlocks) {
      const stream = module().place({ number, age, fromStream, bandLifetime, volumeBlocks });
      return typeof stream === 'number' ? stream : NaN;
    },
    describe(module) {
      const exports = module();
      const { replace, clean, place, streams, cleanerStreams } = exports;
      return JSON.stringify({
        names: Object.keys(exports),
        replace: typeof replace,
        clean: typeof clean,
        place: typeof place,
        streams,
        cleanerStreams,
      });
    },
  };
})();
