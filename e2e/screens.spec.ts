import { readdirSync, readFileSync } from 'node:fs';
import { allPresets } from '../src/core/scenario/presets.ts';
import { expect, test as base } from './lab.ts';
import { LAPTOP, OTHER_SCREENS, PHONE, PROJECTOR, screensOf, USUAL_SCREENS } from './screens.ts';

const test = base.extend({ screens: async ({ lab }, use) => use(await screensOf(lab.page)) });
test.use({ contextOptions: { reducedMotion: 'reduce' } });

const LESSONS = ['lessons', 'cases'].flatMap((folder) =>
  readdirSync(`src/classroom/${folder}`).map((file) => ({
    name: file.replace(/^\d+-|\.json$/g, ''),
    ...JSON.parse(readFileSync(`src/classroom/${folder}/${file}`, 'utf8')),
  })),
);
const ALL_SCREENS = [...USUAL_SCREENS, ...OTHER_SCREENS];

const hiddenHeight = (page) => page.locator('.run').evaluate((run) => run.scrollHeight - run.clientHeight);

async function visitPresets(lab, screens, presets, sizes) {
  for (const { name } of presets) {
    await screens.become(LAPTOP);
    await lab.startScenario(name);
    const requests = await lab.page.getByRole('slider', { name: 'Timeline' }).getAttribute('aria-valuemax');
    await lab.goTo(Math.min(500, Math.floor(requests / 10)));
    expect.soft(await hiddenHeight(lab.page), `${name} needs no scrolling on a laptop`).toBe(0);
    await screens.expectSound(name, sizes);
  }
}

async function visitLesson(lab, screens, { name, title, steps }, sizes) {
  const card = lab.panel('Lesson');
  await lab.page.goto(`/#lesson=${name}`);
  await expect(card).toContainText(title);
  for (const [i, { kind, experiment, follow }] of steps.entries()) {
    await expect(lab.button(`Step ${i + 1}`)).toHaveAttribute('aria-pressed', 'true');
    if (kind === 'watch' || kind === 'predict') {
      await screens.expectSound(`${name}, before step ${i + 1}`, sizes);
      await lab.page.keyboard.press('PageDown');
    }
    await expect(card.locator('footer').getByRole('button', { name: /^(Next|Finish)$/ })).toBeInViewport();
    if (follow) await expect(lab.button('Next stop')).toBeVisible();
    if (experiment) {
      await lab.button('Run the experiment').click();
      await expect(card).toContainText('Not yet.');
    }
    await screens.expectSound(`${name}, step ${i + 1}`, sizes);
    await card.locator('footer button').last().click();
  }
  await expect(lab.panel('Recap')).toBeVisible();
  await screens.expectSound(`${name}, recap`, sizes);
}

test('the detector finds each kind of fault', async ({ page, screens }) => {
  expect(await screens.faults()).toEqual([]);
  for (const [content, fault] of [
    ['.lab { min-width: 1500px }', /it is 1500 wide/],
    ['.inspector h2 { width: 30px; overflow: hidden }', /“Inspector” does not fit in h2/],
    ['.log h2 { width: 30px; overflow: hidden; text-overflow: ellipsis }', /“Events” ends in an ellipsis/],
    ['.log h2 { translate: 0 -40px }', /“Events” does not fit in panel/],
    ['.buckets select { max-width: 50px }', /“by state” does not fit in its list/],
    ['.buckets canvas { max-height: 45px }', /Cache buckets: a picture is squeezed to \d+ by 45/],
  ]) {
    const style = await page.addStyleTag({ content });
    expect((await screens.faults()).join('\n')).toMatch(fault);
    await style.evaluate((element) => element.remove());
  }
  await screens.become(PHONE);
  await page.addStyleTag({ content: '.transport .play { min-height: 0; height: 20px }' });
  expect(await screens.faults()).toEqual([expect.stringMatching(/Play is \d+ by 20/)]);
});

test('the first preset of each family fits a phone, a laptop and a projector', ({ lab, screens }) => {
  const familyOf = ({ name }) => name.split('-')[0];
  const firsts = allPresets().filter(
    (preset, i, all) => all.findIndex((other) => familyOf(other) === familyOf(preset)) === i,
  );
  return visitPresets(lab, screens, firsts, USUAL_SCREENS);
});

test('every preset fits every screen @slow', ({ lab, screens }) => {
  test.slow();
  return visitPresets(lab, screens, allPresets(), ALL_SCREENS);
});

test('every step of the first lesson fits a phone, a laptop and a projector', ({ lab, screens }) =>
  visitLesson(lab, screens, LESSONS[0], USUAL_SCREENS));

for (const lesson of LESSONS)
  test(`every step of ${lesson.name} fits every screen @slow`, ({ lab, screens }) => {
    test.slow();
    return visitLesson(lab, screens, lesson, ALL_SCREENS);
  });

test('every tool and dialog fits a phone, a tablet and a laptop @slow', async ({ lab, page, screens }) => {
  test.slow();
  const sizes = ALL_SCREENS.filter(({ isPresenting }) => !isPresenting);
  await lab.goTo(500);
  const tools = await page.getByRole('navigation', { name: 'Tools' }).getByRole('button').allInnerTexts();
  for (const view of [...tools, 'Lessons', 'Workloads', 'Export', 'EDI', 'Projects']) {
    await screens.become(LAPTOP);
    await (view === 'Projects' ? lab.projectButton : lab.button(view)).click();
    await page.waitForLoadState('networkidle');
    await screens.expectSound(view, sizes);
    for (const tab of (await page.getByRole('tab').all()).slice(1)) {
      await tab.click();
      await screens.expectSound(await tab.innerText(), sizes);
    }
    await (tools.includes(view) ? lab.button(view) : lab.button('Close')).click();
  }
});

test('a power cut leaves the disk in sight on a projector @slow', async ({ lab, screens }) => {
  await lab.goTo(500);
  await lab.button('Cut power').click();
  await expect(lab.button('Finish recovery')).toBeVisible();
  for (const screen of ALL_SCREENS.filter(({ isPresenting }) => isPresenting)) {
    await screens.expectSound('A recovery', [screen]);
    await expect(lab.panel('Disk bands')).toBeInViewport({ ratio: 0.99 });
  }
});

test('an enlarged panel leaves the inspector in sight @slow', async ({ lab, page, screens }) => {
  for (const name of ['Cache buckets', 'Charts', 'Events']) {
    await screens.become(LAPTOP);
    await lab.button(`Enlarge ${name}`).click();
    const [panel, inspector] = [
      await lab.panel(name).boundingBox(),
      await lab.panel('Inspector').boundingBox(),
    ];
    expect(panel.height).toBeGreaterThan(600);
    expect(panel.x + panel.width).toBeLessThan(inspector.x);
    await expect(lab.panel('Inspector')).toBeInViewport({ ratio: 1 });
    await screens.expectSound(`${name}, enlarged`, [PHONE, PROJECTOR]);
    await page.keyboard.press('Escape');
  }
});

test('on a phone the transport, a selection and a lesson stay in sight', async ({ lab, page, screens }) => {
  await screens.become(PHONE);
  await lab.panel('Charts').scrollIntoViewIfNeeded();
  await expect(lab.button('Play')).toBeInViewport({ ratio: 1 });
  await page.getByRole('img', { name: /cache’s buckets/ }).click();
  await expect(lab.panel('Inspector').getByText(/^Bucket \d+\./)).toBeInViewport({ ratio: 1 });
  await lab.button('Console').click();
  await expect(page.getByLabel('Console command')).toBeInViewport({ ratio: 1 });
  await lab.button('Put the tool away').click();
  await lab.button('More').click();
  await expect(lab.button('Export')).toBeInViewport({ ratio: 1 });
  await lab.button('More').click();

  await page.goto('/#lesson=journal&step=2');
  await expect(lab.panel('Lesson')).toBeInViewport({ ratio: 1 });
  const picture = lab.panel('Journal').locator('.fill');
  await expect(picture).toBeInViewport({ ratio: 1 });
  const { y, height } = await picture.boundingBox();
  expect(y + height).toBeLessThan((await lab.panel('Lesson').boundingBox()).y);
});

test('five panels in a small frame each keep a picture @slow', async ({ lab, page, screens }) => {
  await page.goto('/#scenario=bcache-smr&embed=buckets,btree,journal,bands,charts');
  await expect(page.locator('.chosen .panel')).toHaveCount(5);
  await lab.goTo(500);
  await screens.expectSound('An embed', [PHONE, { name: 'a frame', width: 900, height: 500 }]);
});
