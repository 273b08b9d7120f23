// All state is plain data: objects, arrays, maps, typed arrays and primitives. Both hosts can copy that.

declare function structuredClone<T>(value: T): T;

export function copyOf<T>(data: T): T {
  return structuredClone(data);
}
