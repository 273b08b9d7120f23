// One tab at a time writes to a project. Over plain HTTP there are no locks, and the revision that each save checks does that job.

/** After a reload, the page before may still hold it for a moment. */
const PATIENCE_MS = 1000;

export interface ProjectLock {
  release(): void;
}

/** Null if another tab has it. `onLost` is called when another tab takes it over. */
export function lockProject(id: string, takesOver: boolean, onLost: () => void): Promise<ProjectLock | null> {
  if (!('locks' in navigator)) return Promise.resolve({ release: () => undefined });
  return new Promise((resolve) => {
    let isHeld = false;
    const options = takesOver ? { steal: true } : { signal: AbortSignal.timeout(PATIENCE_MS) };
    navigator.locks
      .request(
        `smrlab ${id}`,
        options,
        () => new Promise<void>((release) => ((isHeld = true), resolve({ release }))),
      )
      .catch((error: Error) => {
        if (isHeld) onLost();
        else resolve(error.name === 'SecurityError' ? { release: () => undefined } : null);
      });
  });
}
