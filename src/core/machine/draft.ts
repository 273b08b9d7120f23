// A scenario in the making, with an account of where each setting came from.

import { InputError } from '../base/errors.ts';
import type { Line } from '../base/text.ts';
import { formatBytes, formatCount } from '../base/units.ts';
import { settingAt, type Setting } from '../scenario/settings.ts';
import type { Changes } from '../system/scenario.ts';

/** A setting that a report gives. */
export interface Taken {
  path: string;
  value: string;
  line: Line;
  /** How the value follows from the line, if it is not simply there. */
  how?: string;
  /** It is what Linux starts with, so nobody has tuned it. */
  isUsual: boolean;
}

/** Something that a run needs, and that no report gives. */
export interface Assumed {
  /** A setting's path, or a few words. */
  path: string;
  value: string;
  why: string;
}

/** Something in the reports that the run does not have. */
export interface LeftOut {
  text: string;
  line?: Line;
}

export function knownSetting(path: string): Setting {
  return settingAt(path) as Setting;
}

export function shown(path: string, value: number | string): string {
  if (typeof value === 'string') return value;
  return knownSetting(path).unit === 'bytes' ? formatBytes(value) : formatCount(value);
}

export class Draft {
  readonly changes: Changes = {};
  readonly taken: Taken[] = [];
  readonly assumed: Assumed[] = [];
  readonly leftOut: LeftOut[] = [];

  /** False if the setting cannot have that value, which the account then says. */
  take(path: string, value: number | string, line: Line, how?: string): boolean {
    const setting = knownSetting(path);
    try {
      const isUsual = setting.parse(String(value)) === setting.default && setting.live === true;
      this.taken.push({
        path,
        value: shown(path, value),
        line,
        how,
        isUsual: isUsual && !/mode|policy$/.test(path),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.leaveOut(`${path} cannot be ${shown(path, value)} here: ${error.message}.`, line);
      return false;
    }
    this.changes[path] = String(value);
    return true;
  }

  assume(path: string, value: number | string, why: string): void {
    this.changes[path] = String(value);
    this.assumed.push({ path, value: shown(path, value), why });
  }

  leaveOut(text: string, line?: Line): void {
    this.leftOut.push({ text, line });
  }
}
