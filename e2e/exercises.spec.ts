import { expect, test } from './lab.ts';
import { screensOf, USUAL_SCREENS } from './screens.ts';

async function openExercises({ button, page }) {
  await button('Lessons').click();
  await page.getByRole('tab', { name: 'Exercises' }).click();
}

const choice = (page, letter) =>
  page.getByRole('group', { name: 'Choices' }).getByRole('button').nth('ABCD'.indexOf(letter));

test('the key is only in the teacher’s view, and agrees with what a student is told', async ({
  lab,
  page,
}) => {
  await page.evaluate(() => void (window.print = () => undefined));
  await openExercises(lab);
  for (const seed of ['2', '3', '42']) await page.getByLabel('Seed').fill(seed);
  await expect(page.locator('.paper')).toContainText('sheet 42');
  await expect(lab.button('Print the key')).toHaveCount(0);
  await choice(page, 'A').click();
  const right = await page.locator('[data-verdict=right] span').innerText();

  await lab.button('Teacher’s view').click();
  await expect(lab.panel('The key')).toContainText(`: ${right}.`);
  await lab.button('Print the key').click();
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('.paper')).toContainText(new RegExp(`sheet 42: the key.*?[A-D]: ${right}\\.`));
  await expect(page.locator('.lab')).toBeHidden();
  await page.emulateMedia({ media: 'screen' });
  await lab.button('Teacher’s view').click();
  await expect(page.locator('.paper')).not.toContainText(': the key');
});

test('answers and the score are kept for each sheet, until the student starts again', async ({
  lab,
  page,
}) => {
  const score = page.getByTestId('score');
  await lab.pause();
  await page.evaluate(() => localStorage.setItem('smrlab-exercises-8', '[9, "1", {}'));
  await openExercises(lab);
  await page.getByLabel('Seed').fill('7');
  await lab.button('Teacher’s view').click();
  await expect(lab.panel('The key')).toContainText('sheet 7');
  const [first, second] = (await lab.panel('The key').locator('strong').allInnerTexts()).map(
    ([letter]) => letter,
  );
  await lab.button('Teacher’s view').click();

  await choice(page, first).click();
  await expect(lab.panel('Exercise')).toContainText('That is right.');
  await lab.button('Next exercise').click();
  await choice(page, second === 'A' ? 'B' : 'A').click();
  await expect(lab.panel('Exercise')).toContainText(
    /is not right. This key and bucket \d+ both have generation/,
  );
  await (await screensOf(page)).expectSound('an answered exercise', USUAL_SCREENS.slice(0, 2));

  await page.reload();
  await openExercises(lab);
  await expect(score).toHaveText('Your score: 1 of 8 right, with 6 still to answer.');
  await expect(lab.button('Exercise 3')).toHaveAttribute('aria-pressed', 'true');
  await page.getByLabel('Seed').fill('8');
  await expect(score).toContainText('0 of 8 right, with 8 still');
  await page.getByLabel('Seed').fill('7');
  await expect(score).toContainText('1 of 8 right');
  await lab.button('Start again').click();
  await expect(score).toContainText('0 of 8 right, with 8 still');
  await page.reload();
  await openExercises(lab);
  await expect(score).toContainText('0 of 8 right, with 8 still');
});
