import { readFileSync } from 'node:fs';
import { runJson, scratchFolder, smrlab } from '../src/cli/testing/smrlab.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);

test('a table in no known format is corrected in the preview, and plays as it does with flags', async ({
  lab,
  page,
}) => {
  const text = Array.from(
    { length: 400 },
    (_, i) => `${i % 3 ? 1 : 0};<b>${i % 2}</b>;${(i * 7919) % 9973}000;8;${i},5`,
  ).join('\n');
  await lab.drop('odd.txt', text);
  await expect(page.getByRole('alert')).toContainText('name its columns');
  for (const [column, role] of ['op', 'device', 'offset', 'size', 'time'].entries()) {
    const select = page.getByLabel(`Role of column ${column + 1}`);
    await select.selectOption(role);
    await expect(select).toHaveValue(role);
  }
  await expect(page.getByRole('alert')).toContainText('whether 0 or 1 is a read');
  await page.getByLabel('A read is').selectOption('0');
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('Times are assumed to be seconds');
  await page.getByLabel('Times in (assumed)').selectOption('ms');
  await expect(page.locator('[data-count=Requests]')).toHaveText('400 in 399 ms');
  await page.getByLabel('Device <b>0</b>').uncheck();
  await page.getByLabel('If the trace is larger').selectOption('compact');
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('odd.txt');
  const flags =
    '--columns op=1,device=2,offset=3,size=4,time=5 --read-flag 0 --time-unit ms --devices <b>1</b> --fit compact';
  expect(await lab.finalHash()).toBe(
    runJson('--trace', path('odd.txt', text), ...flags.split(' ')).stateHash,
  );
});

test('a sample trace plays with no download, and a cancelled one leaves nothing stored', async ({
  lab,
  page,
}) => {
  const storedParts = () =>
    page.evaluate(
      () =>
        new Promise((resolve) => {
          indexedDB.open('smrlab').onsuccess = ({ target }) => {
            target.result
              .transaction('projects')
              .objectStore('projects')
              .count(IDBKeyRange.bound(['trace'], ['trace', []])).onsuccess = (event) =>
              resolve(event.target.result);
          };
        }),
    );
  for (const [name, end, parts, processes, fua] of [
    ['git', 'Cancel', 0, 22, 13],
    ['backup', 'Play the trace', 1, 6, 5],
  ]) {
    await lab.button('Workloads').click();
    await lab.button(name).click();
    await expect(page.locator('[data-count=Format]')).toHaveText('binary blktrace');
    await expect(page.locator('[data-count=Processes]')).toContainText(`${processes}; the busiest are`);
    await expect(page.locator('[data-count=Flags]')).toContainText(`read-ahead, ${fua} FUA`);
    await lab.button(end).click();
    await expect.poll(storedParts).toBe(parts);
  }
  await expect(lab.projectButton).toContainText('backup');
  expect(await lab.finalHash()).toBe(runJson('--trace', 'public/traces/backup.blktrace.gz').stateHash);
});

test('a fio job is changed in the builder and played, and its iolog, results and charts are exported', async ({
  lab,
  page,
}) => {
  await lab.drop('mine.fio', '[a]\nrw=randrw\nsize=16m\ndirect=1\nsync=1\n');
  await expect(page.getByRole('list', { name: 'Warnings' })).toContainText('not played: sync (line 5)');
  await lab.button('Add a stream beside these').click();
  await page.locator('[name="phase1.stream2.sizes"]').fill('4k/70:64k/70');
  await expect(lab.button('Play the workload')).toBeDisabled();
  await page.locator('[name="phase1.stream2.sizes"]').fill('4k/70:64k/30');
  const scenario = await lab.download('Save as file');
  await lab.button('Play the workload').click();
  await expect(lab.projectButton).toContainText('mine.fio');
  const report = runJson(scenario);
  expect(await lab.finalHash()).toBe(report.stateHash);

  const saved = async (name) => readFileSync(await lab.download(name), 'latin1');
  await lab.button('Export').click();
  await page.getByRole('tab', { name: 'Workload' }).click();
  expect(await saved('Download iolog')).toBe(smrlab('iolog', scenario).stdout);
  await page.getByRole('tab', { name: 'Results' }).click();
  expect(JSON.parse(await saved('Report as JSON'))).toEqual(report);
  expect(await saved('Report as CSV')).toBe(
    smrlab('run', scenario, '--csv', '--series', path('series.csv')).stdout,
  );
  expect(await saved('Charts as CSV')).toBe(readFileSync(path('series.csv'), 'latin1'));
  const svg = await saved('Save as SVG');
  expect(svg).toMatch(/^<svg xmlns.*>Latency<.*<path d="M[\d.,]+L/s);
  expect(svg).not.toContain('var(');
  expect((await saved('Save as PNG')).slice(1, 4)).toBe('PNG');
});
