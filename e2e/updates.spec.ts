// A second version is deployed under an open tab.

import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { deploy, serveFolder } from './deploy.ts';
import { test as base, expect, labOf } from './lab.ts';

/** Browsers trust localhost as they do HTTPS. Under this name the test's server is plain HTTP to them, as in a classroom. */
const CLASSROOM = 'classroom.test';

const test = base.extend({
  launchOptions: ({ launchOptions }, use) =>
    use({
      ...launchOptions,
      args: [`--host-resolver-rules=MAP ${CLASSROOM} 127.0.0.1`, '--no-proxy-server'],
    }),
  site: async ({ page }, use, info) => {
    const folder = info.outputPath('site');
    deploy(folder, 1);
    const { port, stop } = await serveFolder(folder);
    await use({
      folder,
      stop,
      address: (host) => `http://${host}:${port}/`,
      async open(host, path = '#scenario=smr-log', tab = page) {
        await tab.goto(this.address(host) + path);
        await tab.waitForFunction(() => performance.getEntriesByName('all-parts-loaded').length > 0);
        return labOf(tab);
      },
    });
    stop();
  },
});
test.use({ serviceWorkers: 'allow', contextOptions: { reducedMotion: 'reduce' } });

const script = (page) => page.locator('script[type=module]');
const hasServiceWorker = (page) =>
  page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');

/** As when the user comes back to the tab. */
async function expectOffer(lab) {
  await lab.page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(lab.panel('Update')).toContainText('There is a new version');
}

/** As when another tab is opened. */
async function replaceServiceWorker(page) {
  await page.evaluate(async () => {
    const { serviceWorker } = navigator;
    const changed = new Promise((resolve) => serviceWorker.addEventListener('controllerchange', resolve));
    await (await serviceWorker.ready).update();
    await changed;
  });
  await hasServiceWorker(page);
}

async function useEveryPart(lab) {
  const { page } = lab;
  await lab.button('Export').click();
  await page.getByRole('tab', { name: 'Link and project' }).click();
  expect(readFileSync(await lab.download('Download the project')).length).toBeGreaterThan(0);
  await page.keyboard.press('Escape');

  await lab.button('Policy').click();
  await lab.button('Use from here').click();
  await expect(page.getByTestId('policy-status')).toContainText('The run uses this policy');

  await lab.button('Sweep').click();
  await page.getByLabel('Axis 1', { exact: true }).fill('workload.requests=10');
  await page.getByLabel('Axis 2', { exact: true }).fill('policy=mine');
  await page.getByLabel('Seeds').fill('1');
  await page.getByRole('button', { name: /^Start 1 run/ }).click();
  await expect(page.getByTestId('swept')).toContainText('1 of 1');
  expect(readFileSync(await lab.download('Save the runs as CSV'), 'utf8')).toMatch(/mine.*[0-9a-f]{16}/);
  await lab.button('Sweep').click();

  await lab.button('Workloads').click();
  await lab.button('git').click();
  await expect(lab.button('Play the trace')).toBeEnabled();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('alert')).toHaveCount(0);
}

for (const [mode, host] of [
  ['with a service worker', '127.0.0.1'],
  ['over plain HTTP', CLASSROOM],
])
  test(`${mode} an open tab keeps working, and updates with its run when asked`, async ({ site, page }) => {
    const lab = await site.open(host, 'index.html#scenario=smr-log');
    const isSecure = await page.evaluate(() => 'serviceWorker' in navigator);
    expect(isSecure).toBe(host !== CLASSROOM);
    if (isSecure) await hasServiceWorker(page);
    await expect(lab.panel('Update')).toHaveCount(0);

    deploy(site.folder, 2);
    if (isSecure) await replaceServiceWorker(page);
    rmSync(`${site.folder}/traces`, { recursive: true });
    await useEveryPart(lab);

    await expectOffer(lab);
    await lab.button('Play').click();
    await expect.poll(lab.requestsDone).toBeGreaterThan(0);
    const done = await lab.requestsDone();
    await expect(script(page)).toHaveAttribute('src', /-v1\.js/);
    await lab.button('Save and update').click();
    await expect(script(page)).toHaveAttribute('src', /-v2\.js/);
    await expect(lab.projectButton).toContainText('smr-log');
    expect(await lab.requestsDone()).toBeGreaterThanOrEqual(done);
    await expect(lab.panel('Update')).toHaveCount(0);
    if (!isSecure) return;

    site.stop();
    await page.reload();
    await expect(lab.projectButton).toContainText('smr-log');
    await expect(script(page)).toHaveAttribute('src', /-v2\.js/);
  });

test('an update returns to the lesson’s step and to this tab’s project, and waits for the server', async ({
  site,
  page,
  context,
}) => {
  const lab = await site.open(CLASSROOM);
  await (await site.open(CLASSROOM, '#scenario=pool', await context.newPage())).page.close();
  await page.goto(`${site.address(CLASSROOM)}#lesson=shingles&step=2`);
  await expect(lab.button('Step 2')).toHaveAttribute('aria-pressed', 'true');
  deploy(site.folder, 2);
  await expectOffer(lab);

  writeFileSync(`${site.folder}/index.html`, '<title>Back soon</title>');
  await lab.button('Save and update').click();
  await expect(lab.panel('Update')).toContainText('the page was not reloaded');
  deploy(site.folder, 2);
  await lab.button('Save and update').click();
  await expect(script(page)).toHaveAttribute('src', /-v2\.js/);
  await expect(lab.button('Step 2')).toHaveAttribute('aria-pressed', 'true');
  await lab.button('Leave the lesson').click();
  await expect(lab.projectButton).toContainText('smr-log');
});

test('a run that cannot be saved is given up only if the user says so', async ({ site, page }) => {
  const assets = `${site.folder}/assets`;
  const worker = `${assets}/${readdirSync(assets).find((name) => name.startsWith('worker-'))}`;
  writeFileSync(
    worker,
    `Object.defineProperty(self, 'indexedDB', { value: undefined });${readFileSync(worker)}`,
  );
  const lab = await site.open(CLASSROOM, '#lab');
  deploy(site.folder, 2);
  await expectOffer(lab);
  await lab.button('Not now').click();
  await expect(lab.panel('Update')).toHaveCount(0);

  deploy(site.folder, 3);
  await expectOffer(lab);
  await lab.button('Save and update').click();
  await expect(lab.panel('Update')).toContainText('could not be saved');
  await expect(script(page)).toHaveAttribute('src', /-v1\.js/);
  await lab.button('Update without saving').click();
  await expect(script(page)).toHaveAttribute('src', /-v3\.js/);
});

test('the files that version 0.1.0 stored stay for its tabs, until no tab is open', async ({
  site,
  page,
  context,
}) => {
  await site.open('127.0.0.1');
  await hasServiceWorker(page);
  const name = `workbox-precache-v2-${site.address('127.0.0.1')}`;
  await page.evaluate(
    async (name) => (await caches.open(name)).put('assets/old.js', new Response('old')),
    name,
  );
  deploy(site.folder, 2);
  await replaceServiceWorker(page);
  const other = await context.newPage();
  await other.goto(`${site.address('127.0.0.1')}icon.svg`);
  expect(await page.evaluate(async () => (await fetch('assets/old.js')).text())).toBe('old');

  await page.close();
  await expect(async () => {
    await other.goto('about:blank');
    await other.goto(`${site.address('127.0.0.1')}icon.svg`);
    expect(await other.evaluate((name) => caches.has(name), name)).toBe(false);
  }).toPass();
});
