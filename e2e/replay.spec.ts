import { readFileSync } from 'node:fs';
import { runJson, scratchFolder, setFlags, sharedData } from '../src/cli/testing/smrlab.ts';
import { fewer } from '../src/core/testing/quick.ts';
import { iologOf, mixedIos } from '../src/core/testing/scenarios.ts';
import { expect, labOf, test } from './lab.ts';

const path = scratchFolder(test.afterAll);
const IOLOG = iologOf(mixedIos(1, 30000, 1 << 20));

for (const name of fewer(['msr-hm_0.csv', 'cloudphysics-seconds.csv'], 1)) {
  test(`${name} ends in the page as it does on the command line`, async ({ lab }) => {
    const file = sharedData(`traces/${name}`);
    test.skip(!file, 'the public traces are not beside the project');
    await lab.drop(name, readFileSync(file));
    await lab.button('Play the trace').click();
    await expect(lab.projectButton).toContainText(name);
    await expect(lab.button('Pause')).toBeVisible();
    expect(await lab.finalHash()).toBe(runJson('--trace', file).stateHash);
    await expect(lab.fact('Read check')).toHaveText('0 mismatches');
  });
}

test('a generated workload ends as it does on the command line, whatever the speed @slow', async ({
  lab,
}) => {
  const changes = {
    'workload.pattern': 'zipf',
    'workload.requests': 20000,
    'cache.cache_replacement_policy': 'random',
  };
  await lab.apply(changes);
  await lab.pause();
  await lab.button('Step').click();
  await lab.button('Play').click();
  expect(await lab.finalHash()).toBe(runJson(...setFlags(changes)).stateHash);
});

test('a replay that is reloaded, and then killed, finishes with the hash of an unbroken run @slow', async ({
  lab,
  context,
  browser,
}) => {
  const playPast = async (each, requests) => {
    await each.page.getByLabel('Explain').uncheck();
    await each.setSpeed('100×');
    await expect.poll(each.requestsDone, { timeout: 60_000, intervals: [100] }).toBeGreaterThan(requests);
  };
  await lab.drop('mixed.iolog', IOLOG);
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('mixed.iolog');
  await playPast(lab, 8000);
  await lab.visit();
  const afterReload = await lab.requestsDone();
  expect(afterReload).toBeGreaterThan(0);

  await lab.button('Play').click();
  await playPast(lab, afterReload + 8000);
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const crashed = lab.page.waitForEvent('crash');
  for (const { type, id } of processInfo) if (type === 'renderer') process.kill(id, 'SIGKILL');
  await crashed;
  const next = labOf(await context.newPage());
  await next.visit();
  const unbroken = runJson('--trace', path('mixed.iolog', IOLOG));
  expect(await next.requestsDone()).toBeGreaterThan(afterReload);
  expect(await next.requestsDone()).toBeLessThan(unbroken.requests);
  await next.button('Play').click();
  expect(await next.finalHash()).toBe(unbroken.stateHash);
});

test('an unreadable trace gets its line and cause, and the open project stays as it was', async ({
  lab,
  page,
}) => {
  await expect.poll(lab.requestsDone).toBeGreaterThan(0);
  await lab.pause();
  const before = await lab.requestsDone();
  await lab.drop('<b>bad</b>.iolog', 'fio version 2 iolog\n/d write 0 512\n/d write nowhere 512\n');
  await expect(page.getByRole('dialog', { name: '<b>bad</b>.iolog' }).getByRole('alert')).toContainText(
    'line 3: the offset is "nowhere"',
  );
  await lab.visit();
  expect(await lab.requestsDone()).toBe(before);
  await lab.projectButton.click();
  await expect(page.getByRole('list', { name: 'Projects' }).getByRole('listitem')).toHaveCount(1);
});
