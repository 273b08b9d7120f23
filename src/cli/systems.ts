// What the systems add to the command line. This is the only file of it that imports a system.

import type { Command } from 'commander';
import { bcacheCommands } from './bcache/images.ts';
import type { FsTool } from './fs-tool.ts';
import { SHINGLEDFS_TOOL } from './shingledfs/fs-tool.ts';

/** The systems that `smrlab fs` works on. `smrlab fs make` makes the first. */
export const FS_TOOLS: FsTool[] = [SHINGLEDFS_TOOL];

/** The commands that are for one system alone. */
export function systemCommands(): Command[] {
  return bcacheCommands();
}
