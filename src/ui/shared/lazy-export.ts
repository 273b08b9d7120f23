import { lazy, type ComponentType } from 'react';

/** React's `lazy`, for a named export. */
export function lazyExport<Module extends Record<Name, ComponentType<never>>, Name extends keyof Module>(
  load: () => Promise<Module>,
  name: Name,
): Module[Name] {
  const component = lazy(async () => ({ default: (await load())[name] as ComponentType }));
  return component as ComponentType<never> as Module[Name];
}
