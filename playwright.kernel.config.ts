import { defineConfig } from '@playwright/test';
import browserConfig from './playwright.config.ts';

const PORT = Number(process.env.SMRLAB_TEST_PORT ?? 5198);

export default defineConfig({
  testDir: 'e2e/kernel',
  outputDir: 'test-results/kernel',
  globalSetup: './e2e/kernel/set-up.ts',
  timeout: 240_000,
  expect: browserConfig.expect,
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  grepInvert: browserConfig.grepInvert,
  use: { ...browserConfig.use, baseURL: `http://127.0.0.1:${PORT}/` },
  webServer: { command: `node dist/cli/smrlab.js serve --port ${PORT}`, port: PORT },
});
