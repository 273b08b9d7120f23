import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

test('a write is followed to the bucket, entry and leaf that the debugger names, and its times add up', async ({
  lab,
  page,
}) => {
  await lab.apply({ 'workload.requests': 400, 'workload.read_percent': 0 });
  await lab.goTo(300);
  await lab.button('Follow a request').click();
  const picture = lab.panel('Follow a request');
  await expect(picture.locator('.trip')).toHaveAttribute('data-whole', 'true', { timeout: 30_000 });
  for (const station of ['decision', 'bucket']) {
    await page.keyboard.press('ArrowRight');
    await expect(picture.locator('[data-station][data-state=current]')).toHaveAttribute(
      'data-station',
      station,
    );
  }
  expect(await lab.requestsDone()).toBe(300);
  await expect(picture.locator('.barrier')).toHaveCount(1);
  const [, bucket, gen] = (await picture.locator('[data-station=bucket]').textContent()).match(
    /(\d+), gen. (\d+)/,
  );
  await expect(lab.panel('Inspector')).toContainText(`Bucket ${bucket}`);
  await picture.getByRole('button', { name: /^Stop 5: / }).click();
  await expect(picture.locator('[data-station=btree]')).toContainText('in bucket');
  const numberAt = async (id) =>
    (await picture.locator(`[data-station=${id}]`).textContent()).match(/\d+/)[0];
  const [entry, leaf] = [await numberAt('journal'), await numberAt('btree')];

  const [whole, ...parts] = await picture
    .locator('[data-us]')
    .evaluateAll((rows) => rows.map((row) => Number(row.dataset.us)));
  expect(whole).toBeGreaterThan(0);
  expect(parts.reduce((sum, us) => sum + us)).toBeCloseTo(whole, 1);
  await expectAccessible(page, 'following a request');

  await lab.button('Debug').click();
  await lab.button('Show: Inside request').click();
  await expect(lab.panel('What happened')).toContainText(
    new RegExp(
      `bucket ${bucket}, in generation ${gen}\\..*journal entry ${entry},.*leaf in bucket ${leaf}\\.`,
    ),
  );
});

test('Step shows the request that it has come to, and that follows a rewind', async ({ lab, page }) => {
  await lab.goTo(20);
  await lab.button('Step').click();
  const stopsOf = (request) => page.getByRole('list', { name: `The stops of request ${request}` });
  await expect(stopsOf(21)).toContainText('Bypass?');
  const [, took] = (await stopsOf(21).textContent()).match(/done in (.*)$/);
  await expect(lab.panel('Workload')).toContainText(`took ${took}.`);
  await lab.button('Step back').click();
  await expect(stopsOf(20)).toBeVisible();

  await page.setViewportSize({ width: 390, height: 844 });
  await lab.button('Follow it').click();
  await expect(page.getByRole('img', { name: /^The way of request 20\./ })).toBeInViewport({ ratio: 1 });
  await expect(lab.button('Next stop')).toBeInViewport({ ratio: 1 });
  await page.getByLabel('Number of the request to follow').fill('999999');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Choose one from 1 to 200,000.');
});
