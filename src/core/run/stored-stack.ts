// A system's state as a run keeps it. Each system numbers the versions of its own state and brings its own
// migrations, so a change to one system touches no other.

import { InputError, quote } from '../base/errors.ts';
import { SYSTEMS, type AnySystem } from '../systems.ts';

export interface StoredStack {
  system: string;
  version: number;
  state: unknown;
}

function versionOf(system: AnySystem): number {
  return system.migrations.length + 1;
}

export function storedStack(system: AnySystem, state: unknown): StoredStack {
  return { system: system.name, version: versionOf(system), state };
}

/** Brings a stored state up to its system's present version. */
export function migrateStack({ system: name, version, state }: StoredStack): StoredStack {
  const system = SYSTEMS.find((each) => each.name === name);
  if (!system || version > versionOf(system))
    throw new InputError(
      `it was saved by a newer SMR Lab: this one cannot read version ${version} of ${quote(name)}`,
    );
  const migrations = system.migrations.slice(version - 1);
  return storedStack(
    system,
    migrations.reduce((older, migrate) => migrate(older as never), state),
  );
}
