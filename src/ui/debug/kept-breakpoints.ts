// Each project's breakpoints, kept through a reload.

import { isObject } from '../../core/base/json.ts';
import { isBreakpointKind, type Breakpoint } from '../../core/debug/breakpoints.ts';
import { withStorage } from '../shared/local-storage.ts';

const keyOf = (project: string): string => `smrlab-breakpoints-${project}`;

function isBreakpoint(data: unknown): data is Breakpoint {
  return isObject(data) && isBreakpointKind(String(data.kind)) && typeof data.value === 'number';
}

export function breakpointsOf(project: string): Breakpoint[] {
  const kept = withStorage((storage): unknown => JSON.parse(storage.getItem(keyOf(project)) ?? '[]'));
  return Array.isArray(kept) ? kept.filter(isBreakpoint) : [];
}

export function keepBreakpoints(project: string, breakpoints: Breakpoint[]): void {
  withStorage((storage) =>
    breakpoints.length > 0
      ? storage.setItem(keyOf(project), JSON.stringify(breakpoints))
      : storage.removeItem(keyOf(project)),
  );
}
