// The image files of a system's devices, as users bring them back to be checked or run.

import type { Image } from '../media/block-device.ts';
import type { Changes, SharedScenario } from './scenario.ts';

export interface NamedImage {
  name: string;
  image: Image;
}

export interface Findings {
  faults: string[];
  notes: string[];
}

export interface ImageOptions {
  /** Do without a damaged entry at an end of the journal, where Linux would. */
  dropDamagedEntry?: boolean;
}

/** Images that a run starts from. They are only read: whatever the run writes goes to a store that lies over them. */
export interface ImportedImages<Scenario = SharedScenario> {
  names: string[];
  /** The preset that suits them, when the user has chosen none. */
  preset: string;
  /** What each volume held before the run. */
  volumes: Image[];
  /** Gives a scenario the sizes and the stored settings of the images. */
  fit(scenario: Scenario): void;
}

/** How to start a run on the images of a file system. */
export interface MountPlan {
  /** Changes to the system's preset for files, which give its devices the shape of the images. */
  settings: Changes;
  /** Each image, and the store that it fills. Those of the stack's disks come first, in their order. */
  devices: { store: string; image: Image; sectors: number }[];
}

export interface ImageFormat {
  recognises(image: Image): boolean;
  /** Changes nothing. */
  check(images: NamedImage[], options: ImageOptions): Findings;
  /** If a run cannot start from such images, this is the reason, for a message that begins with an image's name. */
  import: ((images: NamedImage[], options: ImageOptions) => ImportedImages) | string;
  /** Only for images that hold a file system. It recognises at least one of them. */
  mount?: (images: Image[]) => MountPlan;
}
