// A storage system as the worker sees it: what the page is shown of it, and what the debugger can ask about it.
// All that the rest of the worker knows of a system is in this interface.

import type { Faults } from '../../core/media/faults.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Inspection } from '../inspect/inspection.ts';
import type { Selection } from '../inspect/selection.ts';
import type { Script, SceneRequest } from '../scenes/script.ts';
import type { PanelOptions } from '../views/options.ts';
import type { NarratedWork } from './narrated-work.ts';
import type { SystemQuestions } from './questions.ts';

interface Named {
  name: string;
}

export interface WorkerSystem<Built extends Stack, View extends Named, Picture extends Named> {
  /** The name of its folder, and of its system in the core. */
  name: Built['system'];
  /** What its own panels draw. `glowOf` says how recently a bucket was reused, from 1 down to 0. */
  view(stack: Built, options: PanelOptions, glowOf: (bucket: number) => number): View;
  /** What a variant's card in a comparison draws, besides the bands of its first disk. */
  picture(stack: Built): Picture;
  /** The faults that have been arranged for the disk under a volume. Without it, none can be. */
  faultsOf?(stack: Built, volume: number): Faults | null;
  /** Null if this run has no such thing. `shownDisk` is the one in the band panel. */
  inspect(stack: Built, selection: Selection, shownDisk: number): Inspection | null;
  questions: SystemQuestions<Built>;
  /** Fetches the code that says how to record the scenes that its panels ask for. */
  loadScripts?(): Promise<(request: SceneRequest) => Script<Built>>;
  /** What the narrator dwells on. */
  narrated: NarratedWork[];
  /** The bucket that an event makes glow in its view, if any. */
  glowingBucket?(event: SimEvent): number | null;
}
