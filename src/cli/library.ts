// What `import … from 'smrlab'` gives under Node.

export * from '../library/common.ts';
export { startRun, type RunOptions } from './library-run.ts';
export { nodeEdiFiles } from './node-edi-files.ts';
