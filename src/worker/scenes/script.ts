// A split or a generation bump is over in an instant. A scene is a record of one such happening, with what was there
// before and after it, which the page can show in slow steps. A script says how to record it.

import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';

/** What is recorded, by kind. A system adds kinds of its own to this interface, from its own folder. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Scenes {}

export type SceneKind = keyof Scenes;
export type Scene = Scenes[SceneKind];

export interface SceneRequest {
  kind: SceneKind;
  /** How many things the picture has room for, side by side. */
  room: number;
}

export interface Recording<Built extends Stack> {
  /** Hears the event that begins the scene, and all after it. Returns true when it has heard enough. */
  hear(event: SimEvent, stack: Built): boolean;
  /** Null while too little has been heard. */
  scene: Scene | null;
}

export interface Script<Built extends Stack> {
  /** The event that begins such a scene. */
  begins(event: SimEvent): boolean;
  /** It has gone up in any stretch of the run that holds one, so other stretches need not be played. */
  count(run: { stack: Built; powerCuts: number }): number;
  /** Whether to look for one in the future, if the past has none. */
  looksAhead: boolean;
  /** Is called just before the move in which the scene begins. */
  record(stack: Built): Recording<Built>;
}
