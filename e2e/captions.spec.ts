import { FIGURES_MS, readingMs } from '../src/ui/shared/reading-time.ts';
import { expect, test } from './lab.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

/** Plays until a panel's caption has changed so many times. Gives each caption that came and went, and for how long it stayed. */
async function captionsOf(lab, panel, count) {
  const header = lab.panel(panel).locator('header > p');
  const seen = await header.evaluateHandle((caption) => {
    const changes = [];
    const note = () => changes.push({ text: caption.textContent, atMs: performance.now() });
    new MutationObserver(note).observe(caption, { subtree: true, childList: true, characterData: true });
    return changes;
  });
  await lab.button('Play').click();
  await expect.poll(() => seen.evaluate(({ length }) => length), { timeout: 60_000 }).toBeGreaterThan(count);
  await lab.button('Pause').click();
  const changes = await seen.jsonValue();
  return changes.slice(0, count).map(({ text, atMs }, i) => ({ text, ms: changes[i + 1].atMs - atMs }));
}

/** Timers are rounded, and the clock is read at another point of the same task. */
const SLACK_MS = 100;

test('an explanation stays until it can have been read', async ({ lab }) => {
  await lab.startScenario('smr-in-place');
  const [{ text, ms }] = await captionsOf(lab, 'Disk bands', 1);
  expect(text).toContain('step 1 of 4');
  expect(ms).toBeGreaterThan(readingMs(text) - SLACK_MS);
});

test('a caption’s figures hold still while the run plays, and are exact when it pauses @slow', async ({
  lab,
  page,
}) => {
  await lab.startScenario('shingledfs');
  await page.getByLabel('Explain').uncheck();
  await lab.setSpeed('1×');
  for (const { ms } of await captionsOf(lab, 'Buffer cache', 1))
    expect(ms).toBeGreaterThan(FIGURES_MS - SLACK_MS);
  await expect(lab.button('Play')).toBeVisible();
  const header = lab.panel('Buffer cache').locator('header');
  const paused = await header.innerText();
  // A page that has just been loaded has no earlier caption to hold on to.
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await lab.visit();
  await expect(header).toHaveText(paused, { useInnerText: true });
  await lab.goTo(0);
  await expect(header).not.toHaveText(paused, { useInnerText: true });
});
