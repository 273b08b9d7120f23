// What `import … from 'smrlab/browser'` gives. Nothing that it reaches may need Node.

export * from './common.ts';
export { memoryEdiFiles } from './memory-edi-files.ts';
export { startRun, type RunOptions, type TraceBytes } from './start-run.ts';
