// What a system with files brings to `smrlab fs`. Listing, filling and extracting are the same for all.

import type { Option, OptionValues } from 'commander';
import type { Changes } from '../core/system/scenario.ts';
import type { Scenario } from '../core/systems.ts';

export interface FsTool<Shape = OptionValues> {
  title: string;
  /** The flags of `smrlab fs make`, besides `--size`. */
  shapeOptions(): Option[];
  /** A run whose file system is new, and has `roomBytes` for files. */
  scenarioOf(roomBytes: number, shape: Shape): Scenario;
  /** Its own settings while an image is open. */
  settings: Changes;
}
