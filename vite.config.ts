import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

/**
 * The page and its worker both use the core. Vite would build the worker apart, with a copy of its own,
 * so here the worker becomes a second entry of the page's build, and they load the core from one file.
 */
function workerAsEntry(): Plugin {
  const address = "new URL('../../worker/worker.ts', import.meta.url)";
  return {
    name: 'worker-as-entry',
    apply: 'build',
    enforce: 'pre',
    transform(code) {
      if (!code.includes(address)) return null;
      const entry = this.emitFile({ type: 'chunk', id: 'src/worker/worker.ts', name: 'worker' });
      return code.replace(address, `import.meta.ROLLUP_FILE_URL_${entry}`);
    },
  };
}

// `vite build` makes the page, `vite build --ssr` the commands, and with `--mode bench` the benchmark.
export default defineConfig(({ isSsrBuild, mode }) => ({
  base: './',
  plugins: [
    react(),
    workerAsEntry(),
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
  ssr: { noExternal: [/^(react|d3-|internmap|zod|fflate|devalue)/] },
  define: isSsrBuild ? { 'process.env.NODE_ENV': '"production"' } : {},
  // The sweep's worker is one file, which the page can keep.
  worker: { format: 'es', rolldownOptions: { output: { codeSplitting: false } } },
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
                  'src/cli/replay-worker.ts',
                  'src/library/browser.ts',
                ],
          output: { chunkFileNames: '[name].js' },
        },
      }
    : {
        outDir: 'dist/app',
        chunkSizeWarningLimit: 1000,
        // A worker has no document in which to ask for files ahead of time.
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_, files, { hostType }) => (hostType === 'html' ? files : []),
        },
        // What the first load needs of the core is one file, with Vite's helper for later imports. The whole of QuickJS is another, which loads later.
        rolldownOptions: {
          output: {
            codeSplitting: {
              groups: [
                {
                  name: 'core',
                  test: /src[\\/]core[\\/](?!.*\?raw)|preload-helper/,
                  priority: 1,
                  tags: ['$initial'],
                },
                // The first load's styles stay in one file, where they keep their order.
                { name: 'styles', test: /\.css$/, tags: ['$initial'] },
                { name: 'quickjs', test: /node_modules.*quickjs/ },
              ],
            },
          },
        },
        // The sandbox's WebAssembly is part of its script, so a worker that has the script needs no server.
        assetsInlineLimit: (file) => file.endsWith('.wasm') || undefined,
      },
  test: {
    include: ['src/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    isolate: false,
    execArgv: ['--enable-source-maps', '--import', './src/setup/typescript-hooks.js'],
    server: { deps: { external: [/src\/core\/(?!testing\/|.*\.(test|d)\.ts)/] } },
    setupFiles: 'src/core/testing/setup.ts',
  },
}));
