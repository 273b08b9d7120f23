import { defineConfig } from '@playwright/test';
import { isQuick } from './src/core/testing/quick.ts';
import { findChromium } from './src/setup/find-program.js';

const PORT = Number(process.env.SMRLAB_TEST_PORT ?? 5199);

export default defineConfig({
  testDir: 'e2e',
  testIgnore: 'kernel/**',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  reporter: 'list',
  grepInvert: isQuick ? /@slow/ : undefined,
  use: {
    baseURL: `http://127.0.0.1:${PORT}/`,
    viewport: { width: 1366, height: 768 },
    serviceWorkers: 'block',
    actionTimeout: 20_000,
    launchOptions: { executablePath: findChromium() },
  },
  webServer: { command: `node dist/cli/smrlab.js serve --port ${PORT}`, port: PORT },
});
