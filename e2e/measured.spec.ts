import { gzipSync } from 'node:zlib';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

const NAME = '<b>mine_lat.1.log.gz';
/** 100 writes a second for 20 s, of 9 and 11 ms in turn. */
const LOG = Array.from(
  { length: 2000 },
  (_, i) => `${10 * i + 10}, ${i % 2 ? 11e6 : 9e6}, 1, 4096, 0\n`,
).join('');

test('a fio latency log lies over the charts, is adjusted, outlasts its scenario and is removed', async ({
  lab,
  page,
}) => {
  const charts = lab.panel('Charts');
  const chart = (title) => charts.locator(`[data-chart="${title}"]`);
  const measuredLines = (title) => chart(title).locator('g[stroke="var(--series-1)"]');
  const cells = (row) => charts.getByRole('row', { name: row }).getByRole('cell');
  await lab.pause();
  await lab.drop(NAME, gzipSync(LOG));
  await expect(measuredLines('Latency')).toHaveCount(2);
  await expect(measuredLines('Throughput')).toHaveCount(1);
  await expect(chart('Latency').getByRole('listitem').last()).toHaveText(NAME);

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'mine_bw.1.log'));
    return transfer;
  }, LOG);
  await chart('Latency').dispatchEvent('dragover', { dataTransfer });
  await expect(charts).toContainText('Drop a latency log');
  await chart('Latency').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('alert')).toContainText('mine_bw.1.log: this is fio’s log of bandwidth');

  await charts.getByLabel('Shift in seconds').fill('180');
  await lab.startScenario('seagate-archive-5tb');
  await lab.pause();
  await lab.button('Compare the figures').click();
  const figures = ['Measured', 'whole log, 180 s to 200 s', '100'];
  await expect(cells('Measured')).toHaveText([...figures, '9 ms', '11 ms', '11 ms']);
  await expect(cells('Simulated').nth(1)).toContainText('whole run');
  await expect(measuredLines('Share of requests')).toHaveCount(1);
  await expect(charts).toContainText('It is read as nanoseconds');
  await charts.getByLabel('Unit of the log').selectOption('us');
  await expect(cells('Measured')).toHaveText([...figures, '9 s', '11 s', '11 s']);
  await expectAccessible(page, 'a measurement');

  // It takes a moment to begin listening, and a key would be quicker.
  const choosing = page.waitForEvent('filechooser');
  await lab.button('Remove the measurement').press('Enter');
  await expect(measuredLines('Latency')).toHaveCount(0);
  await expect(lab.button('Add a fio latency log')).toBeFocused();
  await page.keyboard.press('Enter');
  const chooser = await choosing;
  await chooser.setFiles({ name: 'renamed.txt', mimeType: '', buffer: Buffer.from(LOG) });
  await expect(chart('Throughput').getByRole('listitem').last()).toHaveText('renamed.txt');
});
