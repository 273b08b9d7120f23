import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { isQuick } from '../src/core/testing/quick.ts';
import { dice } from '../src/core/testing/scenarios.ts';
import { expect, labOf, test } from './lab.ts';

test('a second tab cannot write to a project, and can take it over', async ({ lab, context, page }) => {
  await lab.pause();
  const saved = await lab.requestsDone();
  const other = labOf(await context.newPage());
  await other.visit();
  await expect(other.page.getByRole('alert')).toContainText('Another tab has this project');
  await other.type('play 500');
  await other.button('Take it over').click();
  await expect.poll(other.requestsDone).toBe(saved);
  await expect(page.getByRole('alert')).toContainText('Another tab has this project');
  await other.type('play 7');
  await expect(other.page.getByTestId('save-status')).toHaveText('Saved');
  await lab.type('play 500');
  await other.page.close();
  await lab.visit();
  expect(await lab.requestsDone()).toBe(saved + 7);
});

/** Writes to a database of its own until the browser refuses even a KiB. It runs in the page. */
async function fillStorage() {
  const opening = indexedDB.open('ballast');
  opening.onupgradeneeded = () => opening.result.createObjectStore('noise', { autoIncrement: true });
  await new Promise((resolve) => (opening.onsuccess = resolve));
  for (let bytes = 65_536; bytes >= 1024;) {
    const write = opening.result.transaction('noise', 'readwrite');
    write.objectStore('noise').add(crypto.getRandomValues(new Uint8Array(bytes)));
    await new Promise((resolve) => (write.oncomplete = write.onabort = resolve));
    if (write.error) bytes /= 2;
  }
}

test('with storage full the run pauses, offers its export, and keeps what was saved', async ({
  page,
  baseURL,
}) => {
  const browser = await page.context().newCDPSession(page);
  const setQuota = (quotaSize) =>
    browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize });
  await setQuota(3 << 20);
  await page.emulateMedia({ reducedMotion: 'reduce' }); // so that it does not play by itself
  const lab = labOf(page);
  await lab.visit();
  await lab.type('play 100');
  await expect.poll(lab.requestsDone).toBe(100);
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await lab.projectButton.click();
  await expect(page.getByRole('dialog')).toContainText(/iB is stored, of/);
  await page.keyboard.press('Escape');

  // Chromium goes on with the room that it last found, until that is used up.
  await setQuota(1);
  await page.evaluate(fillStorage);
  await page.getByLabel('Explain').uncheck();
  await lab.button('Play').click();
  // The next save is up to 20 seconds away.
  await expect(page.getByRole('alert')).toContainText('The browser’s storage is full', { timeout: 60_000 });
  await expect(lab.button('Play')).toBeVisible();
  await expect(lab.fact('State hash')).toHaveCount(0);
  await lab.type('play 50');
  await expect.poll(lab.requestsDone).toBeGreaterThanOrEqual(150);
  const reached = await lab.requestsDone();
  const rescued = await lab.download('Download the project as it is here');
  await lab.projectButton.click();
  await expect(page.getByRole('list', { name: 'Projects' })).toContainText('100 of 200,000 requests');
  await expect(page.getByRole('alert')).toContainText('Delete a project'); // the dialog does not silence it

  await lab.visit();
  expect(await lab.requestsDone()).toBe(100);
  expect(await lab.type('fsck')).toBe('clean');
  await setQuota(100 << 20);
  await lab.drop('rescued.smrlab', readFileSync(rescued));
  await expect.poll(lab.requestsDone).toBe(reached);
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
});

test('a crash of a panel, or of the worker, gives a message, a link and a way on', async ({ lab, page }) => {
  await lab.pause();
  await page.evaluate(() => {
    const { fill } = CanvasRenderingContext2D.prototype;
    window.mend = () => void (CanvasRenderingContext2D.prototype.fill = fill);
    CanvasRenderingContext2D.prototype.fill = function (...args) {
      if (this.canvas.ariaLabel.includes('disk’s bands')) throw new Error('no ink');
      fill.apply(this, args);
    };
  });
  await lab.button('Step').click();
  await expect(page.getByRole('alert')).toContainText('This panel has failed: no ink');
  await expect(page.getByRole('link', { name: /for a report/ })).toHaveAttribute('href', /#link=1\./);
  await expect(lab.panel('Cache buckets')).toBeVisible();
  await page.evaluate(() => window.mend());
  await lab.button('Show it again').click();
  await expect(lab.panel('Disk bands')).toBeVisible();

  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  const saved = await lab.requestsDone();
  await page.workers()[0].evaluate(() => void reportError(new Error('no luck')));
  await expect(page.getByRole('alert')).toContainText('no luck');
  await expect(page.getByRole('link', { name: /for a report/ })).toBeVisible();
  await lab.button('Reload, and go on from there').click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(lab.requestsDone).toBe(saved);
});

test('a page killed at many moments of a replay always leaves a project that opens clean', async ({
  lab,
  context,
}) => {
  test.slow();
  await lab.apply({ 'workload.requests': 50_000_000, 'volume.size': '16M', 'cache.size': '8M' });
  await lab.pause();
  const below = dice(1);
  const done = [];
  for (let kill = 0; kill < (isQuick ? 10 : 20); kill++) {
    await lab.setSpeed('max');
    await lab.button('Play').click();
    // Pausing begins a save, so every other kill falls around one.
    await lab.page.waitForTimeout(below(400));
    if (kill % 2 === 1) await lab.button('Pause').dispatchEvent('click');
    await lab.page.waitForTimeout(below(150));
    const crashed = lab.page.waitForEvent('crash');
    (await context.newCDPSession(lab.page)).send('Page.crash').catch(() => undefined);
    await crashed;
    await lab.page.close();
    lab = labOf(await context.newPage());
    await lab.visit();
    await expect(lab.page.getByRole('alert')).toHaveCount(0);
    expect(await lab.type('fsck')).toBe('clean');
    done.push(await lab.requestsDone());
  }
  expect(done).toEqual(done.toSorted((a, b) => a - b));
  expect(new Set(done).size).toBeGreaterThan(1);
});

test('without IndexedDB it runs in memory, and says so', async ({ page }) => {
  await page.route('**/worker-*.js', async (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `Object.defineProperty(self, 'indexedDB', { value: undefined });${await (await route.fetch()).text()}`,
    }),
  );
  const lab = labOf(page);
  await lab.visit();
  await expect.poll(lab.requestsDone).toBeGreaterThan(0);
  await expect(page.getByTestId('save-status')).toHaveText('Not saved');
  await expect(page.getByTestId('save-status')).toHaveAttribute('title', /offers no storage/);
  await lab.startScenario('shingledfs');
  await lab.type('echo mine > a.txt');
  await lab.button('Lessons').click();
  await page.getByRole('button', { name: /hides its shingles/ }).click();
  await lab.button('Leave the lesson').click();
  await expect(lab.button('a.txt')).toBeVisible();
});

test('markup in a project’s name stays text: in the page, in a link and in a file’s name', async ({
  lab,
  page,
}) => {
  const name = '<img src=x onerror=alert(1)><b>a</b>';
  await lab.drop(name, '{"preset": "smr-log", "volume": {"size": "16M"}, "workload": {"requests": 1}}');
  await expect(lab.projectButton).toHaveText(name);
  await lab.projectButton.click();
  await expect(page.getByRole('list', { name: 'Projects' })).toContainText(name);
  await expect(page.locator('img[src=x], b:text-is("a")')).toHaveCount(0);
  await page.keyboard.press('Escape');
  await lab.button('Export').click();
  await page.getByRole('tab', { name: 'Link and project' }).click();
  const link = page.getByLabel('A link to this moment', { exact: true });
  await expect(link).toHaveValue(/#link=/);
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    lab.button('Download the project').click(),
  ]);
  expect(saved.suggestedFilename()).toBe('_img src_x onerror_alert(1)__b_a__b_.smrlab');
  const address = await link.inputValue();
  await page.keyboard.press('Escape');
  await page.goto(address);
  await expect(lab.projectButton).toHaveText(`${name} (2)`);
});

test('input past a limit is refused, and the open project stays', async ({ lab, page }) => {
  await lab.pause();
  const scenario = (sections) => JSON.stringify({ preset: 'bcache-smr', ...sections });
  for (const [content, message] of [
    [`{${' '.repeat(1 << 20)}}`, 'larger than 1 MiB'],
    [`{"cache": ${'['.repeat(33)}`, 'nested more than 32 deep'],
    [scenario({ cache: { size: '1T' } }), 'the limit is 4,194,304'],
    [scenario({ volume: { size: '60T' } }), 'more than 4,194,304 bands'],
    [scenario({ volume: { size: '30T' }, disk: { count: 16 } }), '16,777,216 bands in all'],
    [scenario({ phases: new Array(65).fill({ streams: [{ requests: 1 }] }) }), '64'],
  ]) {
    await lab.drop('large.json', content);
    await expect(page.getByRole('alert')).toContainText(message);
  }
  await expect(lab.projectButton).toHaveText('bcache-smr');
  await page.goto(`/#link=1.${deflateSync(Buffer.alloc(1 << 26)).toString('base64url')}`);
  await expect(page.getByRole('alert')).toContainText('unpacks to more than 1 MiB');
  await expect(lab.projectButton).toHaveText('bcache-smr');
});

test('it asks for persistent storage once the user has made a project', async ({ lab, page }) => {
  await page.evaluate(() => void (navigator.storage.persist = async () => (window.hasAsked = true)));
  await lab.startScenario('smr-log');
  await page.waitForFunction(() => window.hasAsked);
});
