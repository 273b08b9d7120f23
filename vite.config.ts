import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

// `vite build` makes the page, `vite build --ssr` the commands, and with `--mode bench` the benchmark.
export default defineConfig(({ isSsrBuild, mode }) => ({
  base: './',
  plugins: [react()],
  publicDir: isSsrBuild ? false : 'public',
  // What draws a sweep's plot is built in, so that the commands do not need it installed.
  ssr: { noExternal: [/^(react|d3-|internmap)/] },
  define: isSsrBuild ? { 'process.env.NODE_ENV': '"production"' } : {},
  worker: { format: 'es' },
  build: isSsrBuild
    ? {
        outDir: mode === 'bench' ? 'dist/bench' : 'dist/cli',
        target: 'node20',
        rolldownOptions: {
          input:
            mode === 'bench'
              ? 'src/bench/bench.ts'
              : ['src/cli/smrlab.ts', 'src/cli/edicreate.ts', 'src/cli/edidump.ts', 'src/cli/library.ts'],
          output: { chunkFileNames: '[name].js' },
        },
      }
    : { outDir: 'dist/app' },
  test: { include: ['src/**/*.test.ts'], testTimeout: 120_000, setupFiles: 'src/core/testing/setup.ts' },
}));
