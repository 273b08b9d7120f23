// A system at work: its devices, stacked. This is all that the machinery of a run knows of it.
//
// A stack is only wiring round a plain state, and is built again round that state after a restore or a power cut.
// The abstract members are what every system must have. The others say what holds for disks with nothing on them.

import { InputError } from '../base/errors.ts';
import type { SharedEvent } from '../base/events.ts';
import { Hasher } from '../base/hasher.ts';
import type { Task, World } from '../base/world.ts';
import type { Disk } from '../disk/disk.ts';
import type { FileSystem } from '../files/file-system.ts';
import { FAULT_KINDS, type Faults } from '../media/faults.ts';
import { SectorStore } from '../media/sector-store.ts';
import type { Volume } from '../media/volume.ts';
import { forget, type PlacedPart } from '../policy/part.ts';
import type { Exports } from './exports.ts';
import type { Value } from './field.ts';
import {
  NO_LEVELS,
  NO_READS,
  roomOfDisks,
  totalsOfDisks,
  type DiskTotals,
  type Levels,
  type ReadCounts,
} from './figures.ts';
import type { ImportedImages } from './images.ts';
import type { Rule, SharedScenario } from './scenario.ts';

/** What a stack is built from. */
export interface StackPlan<Scenario = SharedScenario, Event = never> {
  world: World<SharedEvent | Event>;
  scenario: Scenario;
  /** How many volumes are asked for, and the size of each. */
  volumes: number;
  volumeSectors: number;
  imported: ImportedImages | null;
  /** A device's contents, by a name of the system's choice. The run saves, hashes and rewinds them. */
  store: (name: string) => SectorStore;
}

export interface NamedVolume {
  name: string;
  volume: Volume;
}

export interface RecoveryStatus {
  /** What recovers, for a sentence such as "the cache set did not start". */
  subject: string;
  isUnderWay: boolean;
  /** None where the disks recover by themselves. */
  phases: readonly string[];
  /** What each finished phase found. */
  found: string[];
  failure: string | null;
}

export interface FaultyDevice {
  name: string;
  faults: Faults;
  kinds: readonly (typeof FAULT_KINDS)[number][];
}

/** One setting that changes while the run goes on. With `device`, it changes for that device alone. */
export interface SettingChange {
  section: string;
  name: string;
  value: Value;
  device: number | null;
}

/** A path that names a setting of one device. */
export interface DeviceSetting {
  device: number;
  /** The path of the same setting for all devices. */
  path: string;
  /** The scenario as that device sees it. */
  scenario: SharedScenario;
}

/** `Counters` are its running totals, and `Section` is its part of the report. */
export abstract class Stack<State = unknown, Counters = unknown, Section = unknown> {
  /** The name of its system. */
  abstract readonly system: string;
  abstract readonly state: State;
  abstract readonly volumes: NamedVolume[];
  /** The disks that each lie under the volume of the same number. */
  readonly disks: Disk[] = [];
  /** Its background work. When two are due at once, the earlier in this list goes first. */
  readonly tasks: Task[] = [];
  /** Its file system, if it has one. */
  readonly fs?: FileSystem;
  /** Whether nothing lies between a volume and its disk, so that emptying a band empties a part of the volume. */
  readonly areVolumesDisks: boolean = false;

  /** Throws away all that is in memory, and leaves any recovery due. Returns how many writes the devices lost. */
  abstract losePower(): number;

  /** A copy, which the run keeps when its warm-up ends. */
  abstract counters(): Counters;

  /** For the time between two sets of counters, in which the host wrote `hostBytes`. */
  abstract report(now: Counters, then: Counters, hostBytes: number): Section;

  abstract exports(): Exports;

  /** Every disk that answers, whether or not it lies under one volume. */
  get drives(): Disk[] {
    return this.disks;
  }

  get recovery(): RecoveryStatus {
    return { subject: 'disk', isUnderWay: false, phases: [], found: [], failure: null };
  }

  /** Whether a volume takes requests. */
  isServing(_volume: number): boolean {
    return true;
  }

  /** Whether the user has removed a volume, so that no one expects it back after a power cut. */
  isRemoved(_volume: number): boolean {
    return false;
  }

  /** A word or two for the list of volumes; empty if there is nothing to say. */
  statusOf(volume: number): string {
    return this.isServing(volume) ? '' : 'not running';
  }

  /** Does work that comes from the user and not from a task. Undefined if the system fails in it. */
  operate<T>(work: () => T): T | undefined {
    return work();
  }

  /** Is called after each step, in which a drive may have written the time on tickets that the system holds. */
  noteCompletions(): void {}

  /** After a flush of every volume, writes whatever else a tool that reads the images would miss. */
  finishFlush?(): void;

  /** The devices that the user can make fail. */
  faultyDevices(): FaultyDevice[] {
    throw new InputError('faults cannot be injected in this scenario');
  }

  /** The first refusal that each disk gave to a sender who knows nothing of bands. The host's own is given. */
  firstRefusals(_ofHost: string | null): (string | null)[] {
    return [];
  }

  /** Null if the path is an ordinary one. */
  deviceSetting(_path: string): DeviceSetting | null {
    return null;
  }

  /** What a changed scenario must satisfy, given what has happened in the run. */
  rulesUnderWay(_changed: SharedScenario): Rule[] {
    return [];
  }

  /** Unless the change is for one device, the scenario has the new value already. */
  applySetting(_change: SettingChange): void {}

  /** Those of its parts that call a user's policy. */
  policyParts(): PlacedPart[] {
    return this.disks.flatMap((each, disk) => each.policyParts().map((part) => ({ part, disk })));
  }

  forgetPolicyMemory(): void {
    for (const { part } of this.policyParts()) forget(part.store);
  }

  diskTotals(): DiskTotals {
    return totalsOfDisks(this.disks);
  }

  readCounts(_counters: Counters): ReadCounts {
    return NO_READS;
  }

  levels(): Levels {
    return NO_LEVELS;
  }

  /** The share of its cache that holds live data. It may take a while to work out. */
  cachedShare(): number {
    return 0;
  }

  /** How much data, live and dead, its bands can hold before they must be cleaned. Null if nothing is written as a log. */
  roomBytes(): number | null {
    return roomOfDisks(this.disks);
  }

  /** The counters that are a part of the state hash. */
  hashedCounters(): number[] {
    return [];
  }

  /** Adds to the state hash what it holds in memory and has not written yet. */
  digest(_hasher: Hasher): void {}
}
