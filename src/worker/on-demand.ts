import type { ProxyMarked } from 'comlink';

/** An object whose code is loaded at the first call of a method. To the page every call is asynchronous anyway. */
export function onDemand<Desk extends object>(load: () => Promise<Desk>): Desk & ProxyMarked {
  let loading: Promise<Desk> | null = null;
  const call = async (method: string | symbol, args: unknown[]): Promise<unknown> => {
    const desk = await (loading ??= load()).catch((error: unknown) => {
      loading = null;
      throw error;
    });
    return Reflect.apply(Reflect.get(desk, method) as () => unknown, desk, args);
  };
  return new Proxy({} as Desk & ProxyMarked, {
    get:
      (_target, method) =>
      (...args: unknown[]) =>
        call(method, args),
  });
}
