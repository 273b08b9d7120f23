import { readFileSync } from 'node:fs';
import { runJson } from '../src/cli/testing/smrlab.ts';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

const pathOf = (name) => `e2e/user-files/${name}`;

test('a doubt about a trace is shown and answered, and offsets within files play as on the command line', async ({
  lab,
  page,
}) => {
  const drop = (name) => lab.drop(name, readFileSync(pathOf(name)));
  const doubts = page.getByRole('list', { name: 'Doubts' });
  const asRead = page.getByRole('table', { name: 'The first rows as they were read' });

  await drop('tencent-bytes-a.csv');
  await expect(doubts).toContainText('The offsets are assumed to be bytes, though Tencent has sectors');
  await expect(asRead).toContainText('46,444,544');
  await expectAccessible(page, 'a trace in doubt');
  await lab.button('Read the offsets as sectors').click();
  await expect(asRead).toContainText('23,779,606,528');
  await expect(doubts).toBeHidden();
  await lab.button('Undo my corrections').click();
  await expect(asRead).toContainText('46,444,544');
  await lab.button('Cancel').click();

  await drop('blkparse-f-a.txt');
  await lab.button('Use these columns').click();
  await expect(page.locator('[data-count=Writes]')).toHaveText('6 (156 KiB)');
  await lab.button('Cancel').click();

  await drop('tectonic-a.trace');
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('5 blocks');
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('tectonic-a');
  expect(await lab.finalHash()).toBe(runJson('--trace', pathOf('tectonic-a.trace')).stateHash);
});
