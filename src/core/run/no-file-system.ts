// What to tell a user who asks for files in a run that has none.

import { NO_FILE_SYSTEM } from '../files/run-program.ts';
import { SYSTEMS, type AnySystem } from '../systems.ts';

/** It suggests a preset of the first of `systems` that has files. */
export function noFileSystem(systems: AnySystem[] = SYSTEMS): string {
  const preset = systems.find(({ filesPreset }) => filesPreset)?.filesPreset;
  return preset ? `${NO_FILE_SYSTEM}; try ${preset}` : NO_FILE_SYSTEM;
}
