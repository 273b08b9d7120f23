import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

/** The sweep's worker is one file, which the page can keep. The main worker has the whole sandbox in one further file. */
function workerFiles(): Plugin {
  let isSweep = false;
  return {
    name: 'worker-files',
    options: ({ input }) => void (isSweep = JSON.stringify(input).includes('sweep-worker')),
    outputOptions: (options) => ({
      ...options,
      codeSplitting: !isSweep && { groups: [{ name: 'quickjs', test: /node_modules.*quickjs/ }] },
    }),
  };
}

// `vite build` makes the page, `vite build --ssr` the commands, and with `--mode bench` the benchmark.
export default defineConfig(({ isSsrBuild, mode }) => ({
  base: './',
  plugins: [
    react(),
    !isSsrBuild &&
      VitePWA({
        manifest: false,
        injectRegister: 'inline',
        strategies: 'injectManifest',
        srcDir: 'src/ui',
        filename: 'sw.ts',
        injectManifest: { globPatterns: ['**/*'], rollupFormat: 'iife' },
        integration: { configureCustomSWViteBuild: (config) => void (config.logLevel = 'warn') },
      }),
  ],
  publicDir: isSsrBuild ? false : 'public',
  // What draws a sweep's plot is built in, so that the commands do not need it installed.
  ssr: { noExternal: [/^(react|d3-|internmap|zod)/] },
  define: isSsrBuild ? { 'process.env.NODE_ENV': '"production"' } : {},
  worker: { format: 'es', plugins: () => [workerFiles()] },
  build: isSsrBuild
    ? {
        outDir: mode === 'bench' ? 'dist/bench' : 'dist/cli',
        target: 'node20',
        rolldownOptions: {
          input:
            mode === 'bench'
              ? 'src/bench/bench.ts'
              : [
                  'src/cli/smrlab.ts',
                  'src/cli/edicreate.ts',
                  'src/cli/edidump.ts',
                  'src/cli/library.ts',
                  'src/library/browser.ts',
                ],
          output: { chunkFileNames: '[name].js' },
        },
      }
    : {
        outDir: 'dist/app',
        chunkSizeWarningLimit: 800,
        // The sandbox's WebAssembly is part of its script, so a worker that has the script needs no server.
        assetsInlineLimit: (file) => file.endsWith('.wasm') || undefined,
      },
  test: {
    include: ['src/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    isolate: false,
    execArgv: ['--enable-source-maps', '--import', './src/setup/typescript-hooks.js'],
    server: { deps: { external: [/src\/core\/(?!testing\/|.*\.test\.ts)/] } },
    setupFiles: 'src/core/testing/setup.ts',
  },
}));
