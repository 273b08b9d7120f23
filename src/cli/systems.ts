// The systems that `smrlab fs` works on. This is the only file of the command line that imports one.

import type { FsTool } from './fs-tool.ts';
import { SHINGLEDFS_TOOL } from './shingledfs/fs-tool.ts';

/** `smrlab fs make` makes the first. */
export const FS_TOOLS: FsTool[] = [SHINGLEDFS_TOOL];
