// The opened btree and journal, against the same run played here, outside the page and without its views.

import { findJournal } from '../src/core/bcache/image/find-journal.ts';
import { simulate } from '../src/core/testing/scenarios.ts';
import { expectAccessible } from './axe.ts';
import { expect, test } from './lab.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const SMALL = { 'cache.size': '4M', 'cache.bucket_size': '8k', 'cache.cache_mode': 'writethrough' };
/** A backing device's sector 0 lies behind its header. */
const ORIGIN = 16;
const numberOf = (text) => Number(text.replaceAll(/\D/g, ''));

function engineAt(requests) {
  const simulation = simulate(SMALL);
  while (simulation.state.host.played < requests) simulation.step();
  return simulation.stack.bcache.set;
}

/** So many keys of a sector's leaf, from the given one on: first sector, generation, bucket, and the bucket's generation. */
function leafKeys({ btree, state }, sector, first, count) {
  const keys = [];
  const leaf = btree.leafAt(ORIGIN + sector);
  btree.visit(0, leaf.key.end, (start, _end, _shift, tag) => {
    const [bucket, gen, hasPointer] = [Math.floor(tag / 1024), tag % 256, tag % 1024 < 512];
    if (btree.leafAt(start) === leaf)
      keys.push(hasPointer ? [start - ORIGIN, gen, bucket, state.buckets.gen[bucket]] : [start - ORIGIN]);
  });
  return { total: keys.length, keys: keys.slice(first - 1, first - 1 + count) };
}

/** The same as the eye reads it: the numbers on each key, and those on the bucket at which its line ends. */
function drawnKeys(panel) {
  return panel.locator('.pointers').evaluate((root) => {
    const numbers = (element) =>
      [...element.querySelectorAll('text')].map((text) => Number(text.textContent.replaceAll(',', '')));
    const isAt = (element, { x, y }) => {
      const circle = element.querySelector('circle');
      return circle && Math.hypot(circle.cx.baseVal.value - x, circle.cy.baseVal.value - y) < 1;
    };
    return [...root.querySelectorAll('[data-key]')].map((key) => {
      const line = [...root.querySelectorAll('.pointer')].find((path) => isAt(key, path.getPointAtLength(0)));
      if (!line) return numbers(key);
      const end = line.getPointAtLength(line.getTotalLength());
      const bucket = numbers([...root.querySelectorAll('[data-bucket]')].find((each) => isAt(each, end)));
      return [...numbers(key), bucket.at(-1), bucket[0]];
    });
  });
}

async function lookUp(page, sector) {
  await page.getByLabel('Sector to look up').fill(String(sector));
  await page.keyboard.press('Enter');
}

test('the keys drawn are the leaf’s, with their buckets and generations, also after a rewind', async ({
  lab,
  page,
}) => {
  await lab.apply(SMALL);
  await lab.button('Enlarge Btree').click();
  const panel = lab.panel('Btree');
  const expectKeys = (set) =>
    expect(async () => {
      const heading = await panel.getByText(/keys [\d,]+ to [\d,]+ of/).textContent();
      const [first, last, total] = heading.match(/\d[\d,]*/g).map(numberOf);
      expect({ total, keys: await drawnKeys(panel) }).toEqual(leafKeys(set, 40_000, first, last - first + 1));
    }).toPass({ timeout: 20_000 });

  const seen = [];
  for (const requests of [2500, 900]) {
    await lab.goTo(requests);
    await lab.button('Now').click();
    await lookUp(page, 40_000);
    await expect(panel).toContainText('a lookup of sector 40,000');
    await expectKeys(engineAt(requests));
    seen.push(await drawnKeys(panel));
  }
  expect(seen[1]).not.toEqual(seen[0]);
  expect(seen[0].some(([, gen, , bucketGen]) => gen !== bucketGen)).toBe(true);
  await lab.button('Earlier keys').press('Enter');
  await expect.poll(async () => (await drawnKeys(panel))[0][0]).toBeLessThan(seen[1][0][0]);
  await expectKeys(engineAt(900));

  await panel.locator('[data-key][role=button]').first().press('Enter');
  await expect(lab.fact('Sectors')).toContainText((await drawnKeys(panel))[0][0].toLocaleString('en'));
  await lookUp(page, 'ten');
  await expect(page.getByLabel('Sector to look up')).toHaveJSProperty(
    'validationMessage',
    'A sector is a whole number from 0 to 1,048,575.',
  );
  await expectAccessible(page, 'the opened btree');
});

test('the journal’s entries and pins are the engine’s, also after a rewind', async ({ lab }) => {
  await lab.apply(SMALL);
  await lab.button('Enlarge Journal').click();
  const panel = lab.panel('Journal');
  for (const requests of [2500, 900]) {
    await lab.goTo(requests);
    const { journal, btree, state, context } = engineAt(requests);
    const stored = [...findJournal(context.io.device, state.superblock, context.magics), journal.state];
    await expect(panel).toContainText(`Entry ${journal.state.seq.toLocaleString('en')} is in memory`);
    const drawn = await panel
      .locator('.entry:not([data-state=obsolete])')
      .evaluateAll((all) =>
        all.map((entry) =>
          [...entry.querySelectorAll('.strong, .chip text')].map((text) => text.textContent),
        ),
      );
    const entries = drawn.map((texts) => texts.map(numberOf));
    expect([entries[0][0], entries.at(-1)[0]]).toEqual([journal.lastSeq, journal.state.seq]);
    for (const [seq, ...sectors] of entries) {
      const own = stored.find((entry) => entry.seq === seq).keys.map((key) => key.end - key.sectors - ORIGIN);
      expect(sectors).toEqual(own.slice(0, Math.max(3, sectors.length)));
    }
    const [, seq, bucket] = /Entry ([\d,]+) and all later ones must be kept.*?bucket (\d+)/.exec(
      await panel.innerText(),
    );
    expect(btree.nodes.at(Number(bucket)).pinnedSeq).toBe(numberOf(seq));
  }
});

test('the lessons show a covered key, a split and a replay, and on a phone no text leaves a picture', async ({
  lab,
  page,
}) => {
  const show = (number) => page.getByRole('button', { name: new RegExp(`^Picture ${number} of`) }).click();
  const expectInside = (name) =>
    expect
      .poll(() =>
        lab
          .panel(name)
          .locator('.fill > svg')
          .evaluate((svg) => {
            const outer = svg.getBoundingClientRect();
            const isOutside = ({ left, right, bottom, width }) =>
              width > 0 && (left < outer.left - 1 || right > outer.right + 1 || bottom > outer.bottom + 1);
            return [...svg.querySelectorAll('text')]
              .filter((text) => isOutside(text.getBoundingClientRect()))
              .map((text) => text.textContent);
          }),
      )
      .toEqual([]);
  const reveal = async (address, step) => {
    await page.goto(`/#lesson=${address}&step=${step}`);
    await expect(lab.button(`Step ${step}`)).toHaveAttribute('aria-pressed', 'true');
    await page.keyboard.press('PageDown');
  };

  await reveal('journal', 4);
  await show(4);
  await expect(lab.panel('Journal').locator('[data-flown=true]')).toHaveText(['0', '800']);
  await expectAccessible(page, 'the replay');
  await page.setViewportSize({ width: 390, height: 844 });
  await expectInside('Journal');

  await reveal('btree', 4);
  await expect(lab.panel('Btree').locator('.bar[data-state=covered]')).toHaveCount(1);
  await expect(lab.panel('Btree')).toContainText('4 keys');
  await expectInside('Btree');
  await lab.button('Next').click();
  await lab.button('Watch').click();
  await show(5);
  await expect(lab.panel('Btree')).toContainText('A new root points to the new leaves.');
  await expectInside('Btree');
  await expect(lab.button('GC')).toHaveCount(0);

  await page.goto('/#lesson=generations&step=4');
  await expect(lab.button('Stale key')).toHaveAttribute('aria-pressed', 'true');
  await show(4);
  await expect(lab.panel('Btree').locator('[data-role=old] [data-equal=false]').first()).toBeVisible();
  await expectInside('Btree');
});
