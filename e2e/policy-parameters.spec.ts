import { expect, test } from './lab.ts';
import { startLog, usePolicy } from './policy-editor.ts';

const SOURCE = `export const parameters = { rank: { default: 0, min: 0, max: 9, whole: true } };
export function clean(round) {
  round.pause('rank is ' + round.parameters.rank);
  round.take(round.candidates[round.parameters.rank]);
}`;

test('Setup offers a policy’s parameter, checks it, and starts a run with it', async ({ lab, page }) => {
  await startLog(
    lab,
    { 'volume.size': '4M', 'disk.band_size': '128k', 'disk.write_cache_size': 0 },
    '0.001×',
  );
  await usePolicy(lab, SOURCE);
  await lab.button('Setup').click();
  const setup = page.getByRole('form', { name: 'Settings' });
  const field = setup.locator('[name="policy.rank"]');
  await expect(field).toHaveValue('0');
  await field.fill('10');
  await expect(setup).toContainText('out of range');
  await lab.button('Setup').click();
  await lab.apply({ 'policy.rank': 3 });
  await lab.pause();
  await lab.setSpeed('max');
  await lab.button('Play').click();
  await expect(page.getByRole('alert')).toContainText('rank is 3');
});
