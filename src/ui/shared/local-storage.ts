/** Storage may be forbidden or full. The result is then null. */
export function withStorage<T>(action: (storage: Storage) => T): T | null {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}
