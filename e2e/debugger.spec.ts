import { readFileSync } from 'node:fs';
import { runJson, setFlags, smrlab } from '../src/cli/testing/smrlab.ts';
import { expect, test } from './lab.ts';
import { startLog, usePolicy } from './policy-editor.ts';

const LOG = {
  'volume.size': '16M',
  'disk.band_size': '256k',
  'disk.placement': 'separate',
  'workload.pattern': 'hot-cold',
  'workload.hot_request_percent': 90,
  'workload.requests': 20000,
  // So that a cleaning is a part of the request that needs it.
  'disk.write_cache_size': 0,
};
const GOOD = /```js\n(.*?)```/s.exec(readFileSync('docs/policies.md', 'utf8'))[1];
const BAD = GOOD.replace('((1 - live) * Math.sqrt(age)) / live', 'age');

test('write a policy, watch it choose badly, go back, see why, fix it, and show that it wins', async ({
  lab,
  page,
}) => {
  await startLog(lab, LOG);
  await usePolicy(lab, BAD);
  await lab.button('Debug').click();
  await page.getByLabel('Its value').fill('97');
  await lab.button('Add').click();
  await lab.setSpeed('max');
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('Stopped at a victim over 97% live');
  const stoppedAt = await lab.requestsDone();
  await lab.button('Remove a victim over 97% live').click();

  await lab.button('Why this one?').click();
  await expect(lab.panel('Debug')).toContainText(
    /Cost: 6[34] live blocks were copied.*The emptiest candidate had \d+/,
  );
  const [header, victim] = await lab.panel('The choice').getByRole('row').allInnerTexts();
  expect(header.split(/\s+/)).toEqual(['band', 'score', 'live', 'age']);
  expect(victim).toContain('✓');
  await lab.button('Go to just before it').click();
  await expect.poll(lab.requestsDone).toBe(stoppedAt - 1);

  await usePolicy(lab, GOOD);
  await expect(page.getByLabel('Branch')).toHaveValue('1');
  await lab.button('Compare').click();
  await expect(page.getByRole('note')).toContainText('hold from the first request');
  await expect(lab.panel('Variant A')).toContainText('A: your policy');
  await expect(lab.panel('Variant B')).toContainText('B: greedy');
  await lab.button('Run').click();
  await expect(page.getByTestId('compared')).toContainText('Ended', { timeout: 60_000 });
  const cells = page.locator('[data-metric=writeAmplification] td');
  await expect(cells.first()).toHaveAttribute('data-best', 'true');
  await expect(cells.last()).toContainText(
    runJson('smr-log', ...setFlags(LOG)).disk.writeAmplification.toFixed(2),
  );

  await page.getByRole('button', { name: /^Parts from A/ }).click();
  await expect(lab.panel('Variant A').getByRole('region', { name: 'The choice' })).toContainText(
    'Your policy took 1',
  );
  await expect(lab.panel('Variant B').getByRole('region', { name: 'The choice' })).toContainText(
    'greedy took 1',
  );
});

test('an endless loop and a policy that throws lose nothing', async ({ lab, page }) => {
  await startLog(lab, LOG);
  await lab.setSpeed('max');
  for (const [body, message] of [
    ['while (true) {}', 'line 3: it takes too long'],
    ['throw new Error("<b>no</b>");', 'line 3: <b>no</b>'],
  ]) {
    await usePolicy(lab, `export function clean(round) {\n\n  ${body}\n}`);
    await lab.button('Play').click();
    await expect(page.getByText('Your policy failed').locator('..')).toContainText(message);
    await expect(page.getByTestId('save-status')).toHaveText('Saved');
  }
  const before = await lab.requestsDone();
  await lab.visit();
  expect(await lab.requestsDone()).toBe(before);
  await lab.button('Policy').click();
  await expect(page.getByLabel('Policy source')).toContainText('<b>no</b>');
  await lab.button('Stop using it').click();
  await lab.button('Policy').click();
  await page.getByLabel('Explain').uncheck();
  await lab.button('Play').click();
  expect(await lab.finalHash()).toBe(runJson('smr-log', ...setFlags(LOG)).stateHash);
});

test('every panel follows the timeline, a change in the past forks the run, and a reload keeps both branches', async ({
  lab,
  page,
}) => {
  const changes = { 'workload.requests': 15000 };
  const picture = async () => {
    await expect(page.getByRole('slider', { name: 'Timeline' })).toHaveAttribute('aria-busy', 'false');
    return Promise.all(
      ['Btree', 'Journal', 'Inspector', 'Charts'].map((name) => lab.panel(name).innerText()),
    );
  };
  await page.getByLabel('Explain').uncheck();
  await lab.apply(changes);
  await lab.goTo(6000);
  const then = await picture();
  await lab.button('Play').click();
  const first = await lab.finalHash();
  await page.getByRole('slider', { name: 'Timeline' }).click();
  await expect.poll(lab.requestsDone).toBeLessThan(7700);
  await lab.goTo(6001);
  await lab.button('Step back').click();
  await expect.poll(picture).toEqual(then);

  await lab.type('sysfs cache');
  await expect(page.getByLabel('Branch')).toHaveCount(0);
  await lab.type('set cache.cache_mode=none');
  await lab.button('Play').click();
  expect(await lab.finalHash()).not.toBe(first);
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await lab.visit();
  await page.getByLabel('Branch').selectOption('0');
  await expect.poll(lab.requestsDone).toBe(15000);
  await expect.poll(() => lab.finalHash()).toBe(first);

  await lab.button('Debug').click();
  await page.getByLabel('Inside request', { exact: true }).fill('3002');
  await lab.button('Show: Inside request').click();
  await page.getByRole('button', { name: /The drive wrote it to the platter/ }).click();
  await expect(lab.panel('Inspector')).toContainText('Band 2. The head of the persistent cache’s log');
});

test('a sweep in the page gives the CSV of the command line @slow', async ({ lab, page }, info) => {
  await lab.button('Sweep').click();
  await page.getByLabel('Axis 1', { exact: true }).fill('workload.requests=2000,4000');
  await page.getByLabel('Seeds').fill('2');
  await lab.button('Start 8 runs').click();
  await expect(page.getByTestId('swept')).toHaveText('8 of 8 runs done');
  await expect(page.getByRole('table').getByRole('row')).toHaveCount(5);
  const csv = info.outputPath('sweep.csv');
  const saved = readFileSync(await lab.download('Save the runs as CSV'), 'utf8');
  smrlab(
    'sweep',
    '--vary',
    'workload.requests=2000,4000',
    '--vary',
    'cache.cache_replacement_policy=lru,fifo',
    '--seeds',
    '2',
    '--csv',
    csv,
  );
  expect(saved).toBe(readFileSync(csv, 'utf8'));
});

test('breakpoints stay with their project through a reload', async ({ lab, page }) => {
  await startLog(lab, LOG);
  await lab.button('Debug').click();
  await page.getByLabel('Its value').fill('10');
  await lab.button('Add').click();
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await lab.visit();
  await lab.setSpeed('max');
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('Stopped at a victim over 10% live');
  const stoppedAt = await lab.requestsDone();
  await lab.button('Dismiss').click();
  for (let i = 0; i < 10; i++) await page.keyboard.press('ArrowLeft');
  await expect.poll(lab.requestsDone).toBe(stoppedAt - 10);
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('Stopped at a victim over 10% live');
  await lab.startScenario('bcache-cmr');
  await lab.button('Debug').click();
  await expect(lab.panel('Breakpoints').getByRole('listitem')).toHaveCount(0);
});

test('Compare links to the first difference of a policy that fails', async ({ lab, page }) => {
  await startLog(lab, LOG);
  const fullest = 'round.candidates.reduce((a, b) => (round.liveBlocks[b] >= round.liveBlocks[a] ? b : a))';
  await usePolicy(lab, `export const clean = (round) => round.take(${fullest});`);
  await lab.button('Compare').click();
  await lab.button('Run').click();
  await expect(page.getByRole('alert')).toContainText('all live');
  await page.getByRole('button', { name: /^Parts from A/ }).click();
  await expect(lab.panel('Variant A')).toContainText('Your policy took 1');
  await expect(lab.panel('Variant B')).toContainText('greedy took 1');
});

test('Compare leads with platter bytes, shows each room, and warns when they differ', async ({
  lab,
  page,
}) => {
  await startLog(lab, LOG);
  await lab.button('Compare').click();
  const changes = page.getByLabel('Changes of variant B');
  const warning = page.getByRole('note').filter({ hasText: 'Unequal room' });
  await changes.fill('disk.placement=sepbit disk.room=per-stream');
  await expect(warning).toBeVisible();
  await changes.fill('disk.placement=sepbit');
  await expect(lab.panel('Variant B')).toContainText('B: sepbit');
  await lab.button('Run').click();
  await expect(lab.panel('Differences').getByRole('rowheader').first()).toHaveText(/^Platter bytes/);
  await expect(warning).toHaveCount(0);
  const rooms = await page.locator('[data-metric=roomBytes] td').allInnerTexts();
  expect(rooms).toEqual([expect.stringContaining('MiB'), rooms[0]]);

  const logNote = page.getByRole('note').filter({ hasText: 'not a test of shingles' });
  await page.getByLabel('Add a variant').selectOption('baseline: the same log without shingles');
  await expect(lab.panel('Variant C')).toContainText('C: the same log without shingles');
  await expect(logNote).toHaveCount(0);
  await changes.fill('disk.kind=conventional');
  await expect(logNote).toBeVisible();
});
