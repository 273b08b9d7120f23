// What version 1 of each format wrote. The samples never change: a new version adds a folder of its own.

import { parse, stringify } from 'devalue';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { runJson, scratchFolder, smrlab } from '../src/cli/testing/smrlab.ts';
import { crc64 } from '../src/core/base/crc64.ts';
import { expect, test } from './lab.ts';
import { readStore, writeStore } from './stored-data.ts';

const path = scratchFolder(test.afterAll);
const sample = (name) => gunzipSync(readFileSync(`e2e/samples/v1/${name}.gz`));
const fileOf = (name) => path(name, sample(name));

test('stored projects open where they were, play on and rewind', async ({ lab, page }) => {
  await writeStore(page, sample('indexeddb.json').toString());
  await lab.visit();
  for (const [name, requests] of Object.entries({
    bcache: 334,
    log: 4809,
    pool: 405,
    files: 38,
    trace: 107,
  })) {
    await lab.projectButton.click();
    const row = page.getByRole('listitem').filter({ hasText: new RegExp(`^${name}`) });
    await row.getByRole('button', { name: 'Open', exact: true }).click();
    await expect(lab.projectButton).toHaveText(name);
    await expect.poll(lab.requestsDone).toBe(requests);
    if (name === 'files') expect(await lab.type('cat notes.txt')).toBe('kept');
    await lab.type('play 100');
    await expect.poll(lab.requestsDone).toBeGreaterThanOrEqual(requests + 100);
    await expect(lab.fact('Read check')).toHaveText('0 mismatches');
    await lab.button('Step back').click();
    await expect.poll(lab.requestsDone).toBe(requests);
    await expect(page.getByRole('alert')).toHaveCount(0);
  }
});

test('a stored project of a newer version is refused, and left as it is', async ({ lab, page }) => {
  await lab.pause();
  const infos = () =>
    page.evaluate(async () =>
      (await window.answer(window.store().getAll())).filter((value) => value.revision),
    );
  await readStore(page);
  const [info] = await infos();
  const newer = { ...info, version: 99 };
  await page.evaluate((value) => window.answer(window.store().put(value, ['info', value.id])), newer);
  await lab.visit();
  await expect(page.getByRole('alert')).toContainText(/could not be opened.*newer/);
  await readStore(page);
  expect(await infos()).toContainEqual(newer);
});

/** The sample project, with another scenario and a checksum to match. */
function projectWith(change) {
  const tar = (...args) => execFileSync('tar', ['-C', path(''), ...args], { maxBuffer: 1 << 30 });
  const members = tar('-xvf', fileOf('project.smrlab')).toString().trim().split('\n');
  const run = parse(readFileSync(path('run.json'), 'utf8'));
  change(run.checkpoint.state.scenario);
  const bytes = readFileSync(path('run.json', stringify(run)));
  const manifest = JSON.parse(readFileSync(path(members[0]), 'utf8'));
  path(
    members[0],
    JSON.stringify({ ...manifest, runBytes: bytes.length, runChecksum: crc64(bytes).toString(16) }),
  );
  return tar('-cf', '-', ...members);
}

test('a project’s file and a link open, and a project past a limit does not', async ({ lab, page }) => {
  await lab.drop(
    'large.smrlab',
    projectWith(({ cache, fs }) => {
      fs.enabled = false;
      Object.assign(cache, { enabled: true, size: 2 ** 42 });
    }),
  );
  await expect(page.getByRole('alert')).toContainText('the limit is 4,194,304');
  await lab.drop('project.smrlab', sample('project.smrlab'));
  await expect(lab.projectButton).toHaveText('trace');
  await expect.poll(lab.requestsDone).toBe(107);
  await page.goto(`/${readFileSync('e2e/samples/v1/link.txt', 'utf8').trim()}`);
  await expect(lab.projectButton).toHaveText('log');
  await expect.poll(lab.requestsDone).toBe(4809);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the commands read each kind of file', () => {
  expect(smrlab('settings', fileOf('scenario.json')).stdout).toContain('cache.size=128M');
  expect(runJson(fileOf('disk.edi')).mismatches).toBe(0);
  expect(smrlab('edi', 'read', path('disk.edi'), '1', '0').stdout).toBe('kept\n'.padEnd(512, '\0'));
  expect(smrlab('fs', 'extract', fileOf('fs.img'), path('extracted')).status).toBe(0);
  expect(readFileSync(path('extracted/notes.txt'), 'utf8')).toBe('kept\n');
  expect(smrlab('fsck', fileOf('dev0.img'), fileOf('dev1.img')).stdout).toBe('clean\n');
  expect(smrlab('sweep', '--merge', fileOf('sweep-job.jsonl')).stdout).toMatch(/1\.97 +29/);
  expect(smrlab('lesson', fileOf('lesson.json'))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('holds: '),
  });
});
