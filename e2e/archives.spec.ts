import { gzipSync } from 'node:zlib';
import { hasPackers, packed, rowsOf } from '../src/adapters/unpack/testing/packed.ts';
import { runJson, scratchFolder } from '../src/cli/testing/smrlab.ts';
import { expect, test } from './lab.ts';

const path = scratchFolder(test.afterAll);

test('members of an archive are picked with no server, and play as they do with --member', async ({
  lab,
  page,
}) => {
  test.skip(!hasPackers, 'It needs the tools that pack files.');
  const archive = packed('bzip2 set/web_1.csv; zstd -q --rm set/mail.csv; tar -cJ set', {
    'set/README.txt': 'Three traces.\n',
    'set/web_1.csv': rowsOf(100),
    'set/<b>web_2.csv.gz': gzipSync(rowsOf(50, 'web', 100)),
    'set/mail.csv': rowsOf(70, 'mail'),
  });
  await page.waitForFunction(() => performance.getEntriesByName('all-parts-loaded').length > 0);
  await page.context().setOffline(true);
  await lab.drop('set.tar.xz', archive);
  await expect(page.getByRole('dialog')).toContainText('holds 3 files that may be traces');
  await page.getByLabel('set/mail.csv.zst').check();
  await lab.button('Read 1 file').click();
  await expect(page.locator('[data-count=Requests]')).toHaveText('70 in 69 ms');

  await lab.button('Pick other files').click();
  await page.getByLabel('All files that may be traces').check();
  await page.getByLabel('set/mail.csv.zst').uncheck();
  await lab.button('Read 2 files').click();
  await expect(page.locator('[data-count=Members]')).toHaveText('set/<b>web_2.csv.gz, set/web_1.csv.bz2');
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('<b>web_2.csv.gz and 1 more');
  expect(await lab.finalHash()).toBe(
    runJson('--trace', path('set.tar.xz', archive), '--member', '*web*').stateHash,
  );
});
