import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

// `vite build` makes the page, `vite build --ssr` the commands, and with `--mode bench` the benchmark.
export default defineConfig(({ isSsrBuild, mode }) => ({
  base: './',
  plugins: [
    react(),
    !isSsrBuild &&
      VitePWA({
        manifest: false,
        registerType: 'autoUpdate',
        injectRegister: 'inline',
        // With a network the page itself is always the server's, so a new release is seen at once.
        workbox: {
          globPatterns: ['**/*'],
          directoryIndex: null,
          navigateFallback: null,
          skipWaiting: true,
          clientsClaim: true,
          runtimeCaching: [
            {
              urlPattern: ({ request }) => request.mode === 'navigate',
              handler: 'NetworkOnly',
              options: { precacheFallback: { fallbackURL: 'index.html' } },
            },
          ],
        },
      }),
  ],
  publicDir: isSsrBuild ? false : 'public',
  // What draws a sweep's plot is built in, so that the commands do not need it installed.
  ssr: { noExternal: [/^(react|d3-|internmap|zod)/] },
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
    : // The largest chunk is the policy editor, which loads on demand.
      { outDir: 'dist/app', chunkSizeWarningLimit: 600 },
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
