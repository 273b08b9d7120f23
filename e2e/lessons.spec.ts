import { readdirSync, readFileSync } from 'node:fs';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

const filesOf = (folder) =>
  readdirSync(`src/classroom/${folder}`).map((file) => `src/classroom/${folder}/${file}`);
const HOLDS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

test.describe('with reduced motion', () => {
  test.use({ contextOptions: { reducedMotion: 'reduce' } });

  // The longest cases play 100,000 requests and more, so the quick run leaves the cases out.
  for (const [group, files] of Object.entries({
    lessons: filesOf('lessons'),
    'cases @slow': filesOf('cases'),
  }))
    test(`each leads to the next, to the end of the ${group}`, async ({ lab, page }) => {
      test.slow();
      const card = lab.panel('Lesson');
      const press = (name) => card.locator('footer').getByRole('button', { name, exact: true }).click();
      await page.goto(`/#lesson=${/\d+-(.*)\.json/.exec(files[0])[1]}`);
      for (const file of files) {
        const { title, aim, steps, recap } = JSON.parse(readFileSync(file, 'utf8'));
        await expect(card.getByRole('heading', { level: 2 })).toHaveText(title, { timeout: 90_000 });
        await expect(card).toContainText(aim);
        for (const [i, { kind, claims = [], experiment, follow }] of steps.entries()) {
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
          if (experiment) {
            await lab.button('Run the experiment').click();
            await expect(card).toContainText('Not yet.');
          }
          if (follow) await expect(lab.button('Next stop')).toBeVisible();
          await (follow ? press('Next') : page.keyboard.press('PageDown'));
        }
        await expect(lab.panel('Recap')).toContainText(recap[0]);
        await expect(page.getByRole('alert')).toHaveCount(0);
        if (file !== files.at(-1)) await page.keyboard.press('PageDown');
      }
    });

  test('answers, experiments and the place in the course survive a reload', async ({ lab, page }) => {
    const card = lab.panel('Lesson');
    const tryTracks = async (tracks, verdict) => {
      await page.getByLabel('Write these tracks').selectOption({ label: tracks });
      await lab.button('Run the experiment').click();
      await expect(card.getByRole('row', { name: tracks })).toContainText(verdict);
    };
    await page.goto('/#lesson=shingles&step=4');
    await expect(lab.panel('Platter').locator('.doing')).toBeHidden();
    await page.getByRole('button', { name: /It all stays as it was/ }).click();
    await expect(card).toContainText('Not quite. That is true of a conventional disk.');
    await expect(lab.panel('Platter').locator('.doing')).toBeVisible();
    await page.reload();
    await expect(card.locator('[data-verdict=wrong]')).toContainText('It all stays as it was');

    // Each starts from the full band: the first one's damage would otherwise still be counted.
    await lab.button('Step 6').click();
    await tryTracks('tracks 3 to 5', /16 KiB\s*no/);
    await tryTracks('track 3 only', /16 KiB\s*no/);
    await tryTracks('tracks 3 to 7', /0 B\s*✓ yes/);
    await expectAccessible(page, 'An experiment');
    await page.reload();
    await expect(card.getByRole('row')).toHaveCount(4);
    await expect(card).toContainText('You have reached the goal.');
    await lab.button('Finish').click();
    await expect(card).toContainText('You made 1 prediction, and got 0 right');
    await expect(lab.panel('Recap')).toContainText('guard gap');
    await expectAccessible(page, 'A recap');

    await lab.button('Next lesson').click();
    await lab.button('Step 3').click();
    await expect(card).toContainText('At the pointer');
    await lab.button('Leave the lesson').click();
    await expect(lab.projectButton).toBeVisible();
    await page.reload();
    await lab.button('Lessons').click();
    await expect(page.getByRole('button', { name: /Tracks that overlap/ })).toContainText('done');
    await expect(page.getByRole('button', { name: /Zones and write pointers/ })).toContainText('at step 3');
    await lab.button('Start again').click();
    await lab.button('Yes, forget my progress').click();
    await expect(lab.button('Start with number 1')).toBeVisible();
  });

  test('the order of the choices is the student’s own, and stays', async ({ lab, page }) => {
    const orderFor = async (seed) => {
      const progress = JSON.stringify({ version: 1, seed, lessons: { shingles: 'damaged' } });
      await page.evaluate((text) => localStorage.setItem('smrlab-course', text), progress);
      await page.reload();
      await expect(lab.panel('Lesson').locator('.choices button')).toHaveCount(4);
      return (await lab.panel('Lesson').locator('.choices .grow').allInnerTexts()).join();
    };
    await page.goto('/#lesson=shingles&step=4');
    await expect(lab.panel('Lesson')).toBeVisible();
    const [first, second, again] = [await orderFor(1), await orderFor(2), await orderFor(1)];
    expect([again === first, second === first]).toEqual([true, false]);
  });
});

test('a lesson is watched, even through a power cut, and leaves the project as it was', async ({
  lab,
  page,
}) => {
  await lab.pause();
  const before = await lab.requestsDone();
  await lab.button('Lessons').click();
  await page.getByRole('button', { name: /Write caches, flushes/ }).click();
  await lab.button('Step 6').click();
  await lab.button('Run the experiment').click();
  await expect(lab.button('Skip')).toBeVisible();
  await expect(lab.panel('Lesson')).toContainText('too much was waiting in the write cache');
  await expect.poll(lab.requestsDone).toBe(255);
  await lab.panel('Lesson').getByRole('term').filter({ hasText: 'flush' }).first().hover();
  await expect(page.getByRole('tooltip')).toContainText('would survive a power cut');
  await lab.button('Back').click();
  await expect.poll(lab.requestsDone).toBe(0);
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
  const play = { kind: 'try', text: 'Go on.', buttons: [{ label: 'More', do: ['play 2'] }] };
  const lesson = { version: 1, title: '<i>Mine</i>', preset: 'smr-log', steps: [step, play] };
  await lab.drop('bad.json', JSON.stringify({ ...lesson, panels: ['disc'] }));
  await expect(page.getByRole('alert')).toContainText('bad.json: panels 1: Invalid option');
  await lab.drop('mine.json', JSON.stringify(lesson));
  await expect(lab.panel('Lesson')).toContainText(
    /<i>Mine<\/i>.*<b>3<\/b> writes.*does not show what the lesson claims/,
  );
  await lab.button('Next').click();
  for (const requests of [5, 7]) {
    await lab.panel('Lesson').getByRole('button', { name: 'More' }).click();
    await expect.poll(lab.requestsDone).toBe(requests);
  }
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
