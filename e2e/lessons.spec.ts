import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from './lab.ts';

const FILES = ['lessons', 'cases'].flatMap((folder) =>
  readdirSync(`src/classroom/${folder}`).map((file) => `src/classroom/${folder}/${file}`),
);
const HOLDS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

test.describe('each to its end, with a clicker', () => {
  test.use({ contextOptions: { reducedMotion: 'reduce' } });

  for (const [group, files] of Object.entries({ lessons: FILES.slice(0, 11), cases: FILES.slice(11) })) {
    test(`the ${group}`, async ({ lab, page }) => {
      test.slow();
      const card = lab.panel('Lesson');
      for (const file of files) {
        const { title, steps } = JSON.parse(readFileSync(file, 'utf8'));
        await page.goto(`/#lesson=${/\d+-(.*)\.json/.exec(file)[1]}`);
        // A lesson is played through once before it is shown, and the longest has 256,000 requests.
        await expect(card).toContainText(title, { timeout: 90_000 });
        for (const [i, { kind, claims = [], buttons = [] }] of steps.entries()) {
          await expect(lab.button(`Step ${i + 1}`)).toHaveAttribute('aria-pressed', 'true');
          if (kind === 'watch' || kind === 'predict') await page.keyboard.press('PageDown');
          await expect(card.locator('footer').getByRole('button', { name: /^(Next|Finish)$/ })).toBeVisible();
          const shown = await card
            .locator('[data-claim]')
            .evaluateAll((all) => all.map((each) => JSON.parse(each.dataset.claim)));
          expect(
            shown.map(([left, sign, right]) => HOLDS[sign](left, right)),
            `${title}, step ${i + 1}`,
          ).toEqual(claims.map(() => true));
          if (buttons.length > 0) {
            await card.getByRole('button', { name: buttons[0].label, exact: true }).click();
            await expect(card.getByRole('list', { name: 'Commands' })).toContainText(buttons[0].do[0]);
          }
          if (i + 1 < steps.length) await page.keyboard.press('PageDown');
        }
        await expect(page.getByRole('alert')).toHaveCount(0);
      }
    });
  }
});

test('a lesson is watched, goes back past what was tried, and leaves the project as it was', async ({
  lab,
  page,
}) => {
  await lab.pause();
  const before = await lab.requestsDone();
  await lab.button('Lessons').click();
  await page.getByRole('button', { name: /drive-managed cliff/ }).click();
  await lab.button('Next').click();
  await lab.button('Watch').click();
  await expect(lab.button('Skip')).toBeVisible();
  await expect(lab.panel('Lesson')).toContainText(/They took \d+ µs each/);
  expect(await lab.requestsDone()).toBe(500);
  await lab.panel('Lesson').getByText('persistent cache').first().hover();
  await expect(page.getByRole('tooltip')).toContainText('Bands in which');

  await lab.button('Step 6').click();
  await lab.button('Write 500 more').click();
  await expect.poll(lab.requestsDone).toBe(1000);
  await lab.button('Back').click();
  await expect.poll(lab.requestsDone).toBe(1100);
  await lab.button('Leave the lesson').click();
  await expect.poll(lab.requestsDone).toBe(before);
  await lab.projectButton.click();
  await expect(page.getByRole('list', { name: 'Projects' }).getByRole('listitem')).toHaveCount(1);
});

test('a teacher’s file opens as a lesson, with its markup as text, and a bad one says why', async ({
  lab,
  page,
}) => {
  const step = { kind: 'read', do: ['play 3'], text: '<b>{writes}</b> writes', claims: ['writes = 4'] };
  const lesson = { version: 1, title: '<i>Mine</i>', preset: 'smr-log', steps: [step] };
  await lab.drop('bad.json', JSON.stringify({ ...lesson, panels: ['disc'] }));
  await expect(page.getByRole('alert')).toContainText('bad.json: panels 1: Invalid option');
  await lab.drop('mine.json', JSON.stringify(lesson));
  await expect(lab.panel('Lesson')).toContainText(
    /<i>Mine<\/i>.*<b>3<\/b> writes.*does not show what the lesson claims/,
  );
});

test('a run that meets a case says so, and leads to it', async ({ lab, page }) => {
  await lab.startScenario('bcache-cmr');
  await lab.pause();
  for (const line of ['write 0 8', 'flush', 'lose cache']) await lab.type(line);
  await lab.button('Cut power').click();
  await lab.button('Finish recovery').click();
  await lab.type('force backing0');
  await expect(page.getByRole('note')).toContainText('backing0 was started without its cache');
  await lab.button('See why, and what helps').click();
  await expect(lab.panel('Lesson')).toContainText('inconsistent');
});
