// Runs inside QuickJS, before any policy. It takes away whatever would make a run differ from its replay, and
// gives the limit on time a hold on built-in functions.

/* exported limit, freeze */

function limit(isLate) {
  for (const name of [
    'host',
    'Date',
    'Promise',
    'WeakRef',
    'FinalizationRegistry',
    'performance',
    'queueMicrotask',
  ])
    delete globalThis[name];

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

  freeze([
    globalThis,
    [].values(),
    new Map().values(),
    new Set().values(),
    ''[Symbol.iterator](),
    ''.matchAll(/a/g),
    function* () {},
    async function () {},
  ]);
}

/** Nothing can be left behind for a later call, or a rewound run would not be the same run. */
function freeze(value, frozen = new Set()) {
  if (Object(value) !== value || frozen.has(value)) return value;
  frozen.add(Object.freeze(value));
  freeze(Object.getPrototypeOf(value), frozen);
  for (const key of Reflect.ownKeys(value))
    for (const part of Object.values(Object.getOwnPropertyDescriptor(value, key))) freeze(part, frozen);
  return value;
}
