// What both entries of the library export.

export { InputError } from '../core/base/errors.ts';
export type { BandDump, DiskShape } from '../core/disk/emulator/emulated-disk.ts';
export { Refusal, Sense } from '../core/media/refusal.ts';
export type { Report } from '../core/report/report.ts';
export { Emulator, type EdiFiles, type EdiParameters, type ModeSense } from '../emulator/emulator.ts';
export type { Run } from './run.ts';
