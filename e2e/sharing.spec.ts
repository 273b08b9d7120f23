import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import sirv from 'sirv';
import { expect, labOf, test } from './lab.ts';

async function share(lab) {
  await lab.button('Export').click();
  await lab.page.getByRole('tab', { name: 'Link and project' }).click();
}

async function freshLab(browser, options = {}) {
  return labOf(
    await (await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options })).newPage(),
  );
}

test('a link opens the same moment in a fresh profile, as a new project, and in a frame', async ({
  lab,
  page,
  browser,
}) => {
  await lab.startScenario('smr-log');
  await lab.pause();
  await lab.type('play 20000');
  await lab.type('set disk.cleaner=fifo');
  await lab.button('Policy').click();
  await lab.button('Use from here').click();
  await lab.button('Play').click();
  await expect.poll(lab.requestsDone).toBeGreaterThan(21000);
  await lab.pause();
  await page.getByRole('img', { name: /disk’s bands/ }).click();
  await lab.button('Zoom into the bands').click();
  await lab.button('Devices').click();
  const selected = await lab.panel('Inspector').locator('strong').innerText();
  await share(lab);
  const [link, hash] = [
    await page.getByLabel('A link to this moment', { exact: true }).inputValue(),
    await lab.fact('Hash here').innerText(),
  ];
  const frame = await page.getByLabel(/^The same in a frame/).inputValue();

  const other = await freshLab(browser);
  await other.page.goto(link);
  await expect.poll(other.requestsDone).toBe(await lab.requestsDone());
  await expect(other.panel('Inspector')).toContainText(selected);
  await expect(other.panel('Devices')).toBeVisible();
  await expect(other.button('Zoom out of the bands')).toBeEnabled();
  await share(other);
  await expect(other.fact('Hash here')).toHaveText(hash);
  await other.page.keyboard.press('Escape');
  await other.page.goto(link);
  await expect(other.projectButton).toContainText('smr-log (2)');

  for (const [bad, message] of [
    [link.slice(0, -20), 'it is damaged'],
    [link.replace('link=1.', 'link=7.'), 'its version is "7"'],
  ]) {
    await other.page.goto('about:blank');
    await other.page.goto(bad);
    await expect(other.page.getByRole('alert')).toContainText(`The link cannot be opened: ${message}`);
    await expect(other.projectButton).toContainText('smr-log (2)');
  }

  // Another site, to a browser.
  await other.page.goto(new URL('/', link).href.replace('127.0.0.1', 'localhost'));
  await other.page.setContent(frame);
  const framed = other.page.frameLocator('iframe');
  await expect(framed.getByRole('region')).toHaveCount(1);
  await expect(framed.getByTestId('requests-done')).toHaveText(
    await page.getByTestId('requests-done').innerText(),
  );
});

test('a project goes as one file, with its trace, and ends with the same hash; a damaged one is refused @slow', async ({
  lab,
  page,
  browser,
  baseURL,
}, info) => {
  await lab.drop('git.gz', readFileSync('public/traces/git.blktrace.gz'));
  await page.getByRole('dialog').getByRole('button', { name: /^Play/ }).click();
  await lab.pause();
  await lab.type('play 300');
  await share(lab);
  await expect(page.getByRole('dialog')).toContainText('A link cannot hold this run’s trace');
  const bytes = readFileSync(await lab.download('Download the project'));
  await page.keyboard.press('Escape');
  await lab.button('Play').click();

  const other = await freshLab(browser, { baseURL });
  await other.visit();
  const open = (content) => (
    writeFileSync(info.outputPath('p.smrlab'), content),
    other.page.locator('input[type=file]').first().setInputFiles(info.outputPath('p.smrlab'))
  );
  await open(Buffer.from(bytes).fill(55, 5000, 5003));
  await expect(other.page.getByRole('alert')).toContainText('fails its checksum');
  await open(bytes);
  await expect(other.projectButton).toContainText('git.gz');
  await expect(other.page.getByTestId('save-status')).toHaveText('Saved');
  await other.visit();
  await other.button('Play').click();
  expect(await other.finalHash()).toBe(await lab.finalHash());
});

test('under a sub-path it asks no other host, and with the server gone a reload works and a lesson plays', async ({
  browser,
}) => {
  const serve = sirv('dist/app');
  const server = createServer((request, response) => {
    if (!request.url.startsWith('/a/b/')) return void response.writeHead(404).end();
    serve(Object.assign(request, { url: request.url.slice('/a/b'.length) }), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${server.address().port}/a/b/`;
  const { page, button, panel } = await freshLab(browser, { serviceWorkers: 'allow' });
  const asked = [];
  page.context().on('request', (request) => asked.push(request.url()));
  await page.goto(address);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  server.close();
  server.closeAllConnections();
  await page.context().setOffline(true);
  await page.reload();
  await button('Open the full lab').click();
  await button('Lessons').click();
  await page.getByRole('button', { name: /journal and a power cut/ }).click();
  await button('Step 4').click();
  await button('Reveal').click();
  await expect(panel('Lesson')).toContainText('The third write is lost');
  expect(asked.filter((url) => !url.replace('blob:', '').startsWith(address))).toEqual([]);
});
