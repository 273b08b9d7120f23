import { runJson, scratchFolder, setFlags, smrlab } from '../src/cli/testing/smrlab.ts';
import { POLICY_TEMPLATES } from '../src/core/policy/templates.ts';
import { expect, test } from './lab.ts';
import { startLog, typePolicy, usePolicy } from './policy-editor.ts';

const path = scratchFolder(test.afterAll);
const LOG = { 'volume.size': '4M', 'disk.band_size': '128k', 'workload.requests': 3000 };
const DOUBTFUL = `let rounds = 0;
export function replase() {}
export function clean(round) {
  rounds++;
  round.take(round.candidates[0]);
}`;

test('the page and the command line warn of a misspelt export and top-level state, and run the policy', async ({
  lab,
  page,
}) => {
  const file = path('doubtful.js', DOUBTFUL);
  const { status, stderr } = smrlab('run', 'smr-log', ...setFlags(LOG), '--policy', file);
  expect(status).toBe(0);
  expect(stderr).toContain(
    'warning: the policy, line 2: the export replase is ignored; did you mean replace?',
  );
  expect(stderr).toContain('warning: the policy, line 4: clean changes rounds');

  await startLog(lab, LOG, '0.001×');
  await typePolicy(lab, DOUBTFUL);
  const warnings = page.getByLabel('Warnings about your policy');
  await expect(warnings.getByRole('listitem')).toHaveText([
    /line 2 .* did you mean replace\?$/,
    /line 4 .* changes rounds/,
  ]);
  await usePolicy(lab, DOUBTFUL);
  await typePolicy(lab, POLICY_TEMPLATES.cleaning);
  await expect(warnings).toBeHidden();
});

test('a policy that runs out of memory or stack stops the run and Compare, and both go on once it is mended', async ({
  lab,
  page,
}) => {
  await startLog(lab, LOG, '0.001×');
  await lab.setSpeed('max');
  for (const [body, message] of [
    ['const all = []; for (all.push(all); ; ) all.push(new Uint8Array(1e6));', 'more than 128 MiB'],
    ['eval("(".repeat(1e5));', 'too deeply'],
  ]) {
    await usePolicy(lab, `export function clean(round) {\n  ${body}\n}`);
    await lab.button('Play').click();
    await expect(page.getByText('Your policy failed').locator('..')).toContainText(message);
  }
  await lab.button('Compare').click();
  await lab.button('Run').click();
  await expect(page.getByRole('alert').filter({ hasText: 'the policy, line' })).toContainText('too deeply');

  await usePolicy(lab, POLICY_TEMPLATES.cleaning);
  await lab.button('Compare').click();
  await lab.button('Run').click();
  await expect(page.getByTestId('compared')).toContainText('Ended');
  await lab.button('Compare').click();
  await lab.button('Play').click();
  expect(await lab.finalHash()).toBe(runJson('smr-log', ...setFlags(LOG)).stateHash);
});
