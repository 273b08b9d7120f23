// An inspection can be slow, so while the run plays the last one is shown again for a while.

import type { Stack } from '../../core/system/stack.ts';
import { inspect } from './inspect.ts';
import type { Inspection } from './inspection.ts';
import type { Selection } from './selection.ts';

const INTERVAL_MS = 250;

export class InspectionCache {
  private last: { of: string; result: Inspection | null; freshUntilMs: number } | null = null;

  get(stack: Stack, selection: Selection, shownDisk: number, isPlaying: boolean): Inspection | null {
    const of = JSON.stringify([selection, shownDisk]);
    const startMs = performance.now();
    if (this.last?.of !== of || !isPlaying || startMs > this.last.freshUntilMs) {
      const result = inspect(stack, selection, shownDisk);
      this.last = {
        of,
        result,
        freshUntilMs: startMs + Math.max(INTERVAL_MS, 10 * (performance.now() - startMs)),
      };
    }
    return this.last.result;
  }
}
