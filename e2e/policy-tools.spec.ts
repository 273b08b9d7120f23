import { readFileSync } from 'node:fs';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';
import { startLog, typePolicy, usePolicy } from './policy-editor.ts';

const LOG = {
  'volume.size': '4M',
  'disk.band_size': '128k',
  'workload.requests': 3000,
  'disk.write_cache_size': 0,
};
const TALKATIVE = `export const parameters = { stop: { default: 5, whole: true } };
export const arrays = { cleanings: { per: 'band' } };
export function clean(round) {
  const [band] = round.candidates;
  round.arrays.cleanings[band] += 7;
  round.memory.rounds = (round.memory.rounds ?? 0) + 1;
  console.log('<b>round</b>', round.memory.rounds);
  if (round.memory.rounds === round.parameters.stop) round.pause('far enough');
  round.take(band);
}`;

test('the editor completes, explains and mends names, and keeps what was typed for Compare', async ({
  lab,
  page,
}) => {
  const editor = page.getByLabel('Policy source');
  await typePolicy(lab, 'export function admit(it) { return it.isWrit ? "bypass" : ');
  await page.keyboard.type('it.bypassR');
  await page.getByRole('option', { name: 'bypassReason' }).click();
  await page.keyboard.insertText(' ? "bypass" : "cache"; }');
  await expect(page.getByLabel('Warnings about your policy')).toContainText('did you mean isWrite?');
  await editor.getByText('isWrit', { exact: true }).hover();
  await page.getByRole('button', { name: /Write isWrite/ }).click();
  await expect(editor).toContainText('it.isWrite ? "bypass" : it.bypassReason ?');
  await editor.getByText('admit', { exact: true }).hover();
  await expect(page.locator('.policy-help')).toContainText('is cached or goes past the cache');
  await lab.button('Reference').click();
  expect(readFileSync(await lab.download('Download the types'))).toEqual(
    readFileSync('src/core/base/policy-api.d.ts'),
  );

  await page.getByLabel('Start from a template').selectOption({ label: 'admission' });
  await lab.visit();
  await lab.button('Compare').click();
  await page.getByLabel('Policy of variant A').selectOption('mine');
  await page.getByLabel('Changes of variant B').fill('');
  await page.getByLabel('Policy of variant B').selectOption('draft');
  await lab.button('Run').click();
  await page.getByRole('button', { name: /^Parts from A/ }).click();
  await expect(lab.panel('Variant A')).toContainText('chose writeback');
  await expect(lab.panel('Variant B')).toContainText('chose bypass');
});

test('a policy logs, pauses, shows its memory and colours the bands, and all of it rewinds', async ({
  lab,
  page,
}) => {
  await startLog(lab, LOG, '0.001×');
  await usePolicy(lab, TALKATIVE);
  await lab.button('Parameters').click();
  await page.locator('[name="policy.stop"]').fill('3');
  await lab.button('Set from here').click();
  await expect(lab.button('Set from here')).toBeDisabled();
  await lab.button('Log').click();
  await lab.setSpeed('max');
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('far enough');
  const lines = page.getByLabel('What your policy logged').getByRole('listitem');
  await expect(lines).toHaveText([/<b>round<\/b> 1/, /2Why/, /3Why/, /paused: far enough/]);
  const timeline = page.getByRole('slider', { name: 'Timeline' }).locator('canvas');
  const first = parseInt((await lines.first().innerText()).replace(',', ''));
  const total = Number(await timeline.evaluate((canvas) => canvas.closest('[role=slider]').ariaValueMax));
  const { width } = await timeline.boundingBox();
  await timeline.hover({ position: { x: 6 + ((width - 12) * first) / total - 2, y: 8 } });
  await expect(timeline).toHaveAttribute('title', /<b>round<\/b> 1$/);
  await lines.first().getByTitle('Take the run there').click();
  await expect(lines.last()).toHaveAttribute('data-ahead', 'true');

  await lab.button('Memory').click();
  await expect(lab.panel('Your policy: Memory')).toContainText('memory.rounds = 1');
  await lab.button('Colour the map by cleanings').click();
  await expect(lab.panel('Disk bands')).toContainText('your array cleanings: 0 to 7');
  await expectAccessible(page, 'a policy’s memory');

  await lab.button('Debug').click();
  await page.getByLabel('Kind of breakpoint').selectOption('placed');
  await lab.button('Add').click();
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('Stopped at a block for stream 0');
  await lab.button('Why this one?').click();
  await expect(lab.panel('What it cost')).toContainText(/Cost: the cleaner (never )?copied it/);
});
