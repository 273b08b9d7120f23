import { expect } from '@playwright/test';
import { findLayoutFaults, findSmallTargets } from './layout-faults.ts';

export const PHONE = { name: 'a phone', width: 390, height: 844, isTouched: true };
export const LAPTOP = { name: 'a laptop', width: 1366, height: 768 };
export const PROJECTOR = { name: 'a projector', width: 1366, height: 768, isPresenting: true };
export const USUAL_SCREENS = [PHONE, LAPTOP, PROJECTOR];
export const OTHER_SCREENS = [
  { name: 'an upright tablet', width: 768, height: 1024, isTouched: true },
  { name: 'a tablet', width: 1024, height: 768, isTouched: true },
  { name: 'an old projector', width: 1024, height: 768, isPresenting: true },
  { name: 'a large projector', width: 1920, height: 1080, isPresenting: true },
];

/** Turns one page into each screen in turn, which is much quicker than loading it again. */
export async function screensOf(page) {
  const session = await page.context().newCDPSession(page);
  const drawn = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  let shown = LAPTOP;

  async function become(screen) {
    const { width, height, isTouched = false, isPresenting = false } = screen;
    await session.send('Emulation.setTouchEmulationEnabled', { enabled: isTouched });
    await page.setViewportSize({ width, height });
    // On the body, since a text field that has the focus would take the key.
    if (isPresenting !== (shown.isPresenting ?? false))
      await page.dispatchEvent('body', 'keydown', { key: 'p' });
    shown = screen;
  }

  async function faults() {
    await drawn();
    return [
      ...(await page.evaluate(findLayoutFaults)),
      ...(shown.isTouched ? await page.evaluate(findSmallTargets) : []),
    ];
  }

  /** The screen that is already shown goes first. */
  async function expectSound(view, screens) {
    for (const screen of screens.toSorted((a, b) => Number(b === shown) - Number(a === shown))) {
      await become(screen);
      // A picture is drawn again a frame or two after its box has changed.
      let found = await faults();
      for (let again = 0; again < 3 && found.length > 0; again++) found = await faults();
      expect.soft(found, `${view}, on ${screen.name}`).toEqual([]);
    }
  }

  return { become, faults, expectSound };
}
