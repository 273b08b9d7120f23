// Runs inside QuickJS: checking what a policy keeps, and turning its values into text.

/* exported checkMemory, show */

const MOST_SHOWN = 20;

/** It calls no getter and no toJSON, so showing a value changes nothing. */
function show(value, depth = 0) {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 100));
  if (typeof value === 'function') return 'a function';
  if (Object(value) !== value) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  if (depth > 2) return isList ? '[…]' : '{…}';
  const own = (key) => {
    const found = Object.getOwnPropertyDescriptor(value, key);
    return found?.get ? '…' : show(found?.value, depth + 1);
  };
  const list = (length, at) => {
    const shown = Array.from({ length: Math.min(length, MOST_SHOWN) }, (_, i) => at(i));
    return [...shown, ...(length > MOST_SHOWN ? [`… ${length - MOST_SHOWN} more`] : [])].join(', ');
  };
  if (isList) return `[${list(value.length, own)}]`;
  if (value instanceof Map || value instanceof Set) return show([...value], depth);
  if (value instanceof Error) return own('message');
  const keys = Object.keys(value);
  return keys.length === 0 ? '{}' : `{ ${list(keys.length, (i) => `${keys[i]}: ${own(keys[i])}`)} }`;
}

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
      `${/^\w+/.exec(path)}.memory holds only JSON (plain objects, arrays, text, finite numbers, booleans and null), but ${path} is ${misfit}`,
    );
  if (type !== 'object' || value === null || checked.has(value)) return;
  checked.add(value);
  for (const key of Object.keys(value))
    if (!Number.isFinite(value[key]))
      checkMemory(value[key], Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`, checked);
}
