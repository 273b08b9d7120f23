// Long work in the worker, done in slices, so that the page's calls get in and can cancel it.

const SLICE_MS = 40;

/** Unlike a timer, a message comes back at once, even in a tab that is hidden. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => (port1.close(), resolve());
    port2.postMessage(null);
  });
}

export class Pacer {
  isCancelled = false;

  cancel(): void {
    this.isCancelled = true;
  }

  /** Null if it was cancelled. `afterStep` may return something to wait for. */
  async run<Step, Result>(
    steps: Iterator<Step, Result>,
    afterSlice: () => void,
    afterStep?: (step: Step) => Promise<void> | undefined,
  ): Promise<Result | null> {
    for (let endMs = performance.now() + SLICE_MS; !this.isCancelled;) {
      const step = steps.next();
      if (step.done) return step.value;
      const wait = afterStep?.(step.value);
      if (wait) await wait;
      if (performance.now() < endMs) continue;
      afterSlice();
      await nextTurn();
      endMs = performance.now() + SLICE_MS;
    }
    return null;
  }
}
