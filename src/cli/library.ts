// What `import … from 'smrlab'` gives under Node.

export { InputError } from '../core/base/errors.ts';
export type { BandDump, DiskShape } from '../core/disk/emulator/emulated-disk.ts';
export { Refusal, Sense } from '../core/media/refusal.ts';
export { Emulator, type EdiFiles, type EdiParameters, type ModeSense } from '../emulator/emulator.ts';
export { nodeEdiFiles } from './node-edi-files.ts';
export type { Report } from '../core/report/report.ts';
export { startRun, type Run, type RunOptions } from './library-run.ts';
