// A run is its start and the user's acts. With those it can be played again exactly, so they are all that
// is stored of its past.
//
// A moment counts moves from the start. A move is one step of the simulation, or one act.

import { copyOf } from '../base/plain-data.ts';
import { plural } from '../base/units.ts';
import { Console } from '../console/console.ts';
import { upload } from '../files/upload.ts';
import type { UploadedFile } from '../files/uploaded-file.ts';
import { changePolicy } from '../run/change-setting.ts';
import type { Simulation } from '../run/simulation.ts';
import type { Scenario } from '../systems.ts';

/** `upload` tells it from every other. */
export interface Upload {
  upload: string;
  files: UploadedFile[];
}

export type Act = { command: string; volume: number } | { policy: string } | Upload;

export const MARK_KINDS = ['gc', 'split', 'cleaning', 'power-cut'] as const;
export type MarkKind = (typeof MARK_KINDS)[number];

export interface Branch {
  /** In order. `played` is how many requests had ended. */
  acts: { moment: number; played: number; act: Act }[];
  /** How far it has been played. */
  end: { moment: number; played: number };
  /** For each kind, the moments and requests at which it happened. Close ones are merged. */
  marks: Record<MarkKind, [moment: number, played: number][]>;
}

/** It is stored in projects, so a change to its shape needs a migration. */
export interface Story {
  /** Null if the run began with contents that were not kept, so that it cannot go back before it was opened. */
  origin: Scenario | null;
  moment: number;
  /** A change in the past adds one. */
  branches: Branch[];
  branch: number;
}

export function newStory(origin: Scenario | null): Story {
  const marks = { gc: [], split: [], cleaning: [], 'power-cut': [] };
  return {
    origin: copyOf(origin),
    moment: 0,
    branches: [{ acts: [], end: { moment: 0, played: 0 }, marks }],
    branch: 0,
  };
}

/** In the first release these waited for the devices before they found that the run had another system, so its stories hold them. */
const WAITED_BEFORE_REFUSAL = /^\s*(gc|member|corrupt)\b/i;

/** Returns what it prints. */
export function perform(simulation: Simulation, act: Act): string[] {
  if ('policy' in act) return (changePolicy(simulation, act.policy), []);
  if ('upload' in act) return upload(simulation, act.files);
  const console = new Console(simulation, { holdsRecovery: true });
  if (WAITED_BEFORE_REFUSAL.test(act.command) && !console.mayChange(act.command)) simulation.idle(0);
  return console.execute(act.command, act.volume);
}

/** Every policy that it has had. */
export function policiesOf({ origin, branches }: Story): string[] {
  return [
    origin?.policy.source ?? '',
    ...branches.flatMap(({ acts }) => acts.flatMap(({ act }) => ('policy' in act ? act.policy : []))),
  ];
}

/** Whether the user has given it contents that a restart would lose. */
export function holdsOwnFiles({ origin, branches }: Story): boolean {
  const isOwn = (act: Act): boolean =>
    'upload' in act || ('command' in act && /^\s*(echo|pwrite|setfattr)\s/i.test(act.command));
  return origin === null || branches.some(({ acts }) => acts.some(({ act }) => isOwn(act)));
}

export function describeAct(act: Act): string {
  if ('upload' in act)
    return `save ${act.files.length === 1 ? act.files[0].path : plural(act.files.length, 'file')}`;
  return 'command' in act ? act.command : act.policy ? 'a new policy' : 'no policy of yours';
}

export function isSameAct(a: Branch['acts'][number], b: Branch['acts'][number] | undefined): boolean {
  const withoutFiles = (key: string, value: unknown): unknown => (key === 'files' ? null : value);
  return JSON.stringify(a, withoutFiles) === JSON.stringify(b, withoutFiles);
}

/** Plays a branch on a simulation that stands at a moment of it. */
export class Playhead {
  private nextAct: number;

  constructor(
    readonly simulation: Simulation,
    public moment: number,
    private readonly acts: Branch['acts'],
  ) {
    this.nextAct = acts.findLastIndex((each) => each.moment < moment) + 1;
  }

  get played(): number {
    return this.simulation.state.host.played;
  }

  get isActDue(): boolean {
    return this.nextAct < this.acts.length && this.acts[this.nextAct].moment === this.moment;
  }

  get isAtEnd(): boolean {
    return this.simulation.finished && !this.isActDue;
  }

  /** If it throws, the moment is still the one before, and the simulation is no longer sound. */
  move(): string[] | null {
    const lines = this.isActDue
      ? perform(this.simulation, this.acts[this.nextAct++].act)
      : (this.simulation.step(), null);
    this.moment++;
    return lines;
  }
}
