// The scenes that bcache's pictures can ask for.

import type { BcacheStack } from '../../../core/bcache/stack.ts';
import type { SceneKind, SceneRequest, Script } from '../../scenes/script.ts';
import { gcScript, type GcScene } from './gc.ts';
import { replayScript, type ReplayScene } from './replay.ts';
import { reshapeScript, type ReshapeScene } from './reshape.ts';
import { STALE_SCRIPT, type StaleScene } from './stale.ts';

declare module '../../scenes/script.ts' {
  interface Scenes {
    stale: StaleScene;
    split: ReshapeScene;
    compaction: ReshapeScene;
    gc: GcScene;
    replay: ReplayScene;
  }
}

export function bcacheScript({ kind, room }: SceneRequest): Script<BcacheStack> {
  const scripts: Record<SceneKind, Script<BcacheStack>> = {
    stale: STALE_SCRIPT,
    split: reshapeScript('split'),
    compaction: reshapeScript('compaction'),
    gc: gcScript(room),
    replay: replayScript(room),
  };
  return scripts[kind];
}
