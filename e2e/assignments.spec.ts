import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { encodeAssignment } from '../src/classroom/assignments/assignment-file.ts';
import { classFiles, smallAssignment, zipOf } from '../src/classroom/assignments/testing/class.ts';
import { expectAccessible } from './axe.ts';
import { expect, labOf, test } from './lab.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const NAME = '=Zoë <b>"李", Jr';
const SCENARIO = {
  version: 2,
  preset: 'smr-log',
  volume: { size: '4M' },
  disk: { band_size: '32k' },
  workload: { requests: 4000 },
};
const CLEANER =
  'export function clean(r) { r.take(r.candidates.reduce((a, b) => (r.liveBlocks[b] < r.liveBlocks[a] ? b : a))); }';

async function openAssignments(page) {
  await page.getByTitle(/\(L\)$/).click();
  await page.getByRole('tab', { name: 'Assignments' }).click();
}

function csvOfCommand(teachersFile, handIns) {
  const csv = test.info().outputPath('marks.csv');
  execFileSync(process.execPath, ['dist/cli/smrlab.js', 'mark', teachersFile, handIns, '--csv', csv], {
    stdio: 'pipe',
  });
  return readFileSync(csv, 'utf8');
}

async function make(lab) {
  const { page, button } = lab;
  await lab.drop('log.json', JSON.stringify(SCENARIO));
  await expect(lab.projectButton).toContainText('log.json');
  await openAssignments(page);
  await button('Make one from the open run').click();
  await page.getByLabel('Title').fill('Less copying');
  await page.getByLabel('Task', { exact: true }).fill('Bring the <i>amplification</i> down.');
  await page.getByLabel('Allow a setting').selectOption('disk.spare');
  await page.getByLabel('Highest disk.spare').fill('0.3');
  await page.getByLabel(/^clean chooses/).check();
  await button('Add a goal').click();
  await page.getByLabel('Value').fill('2');
  await page.getByLabel('Add a question').selectOption({ label: 'A question of your own' });
  await page.getByLabel('Text', { exact: true }).fill('What is {tracks} times 3?');
  await page.getByLabel('Formula').fill('tracks * 3');

  await page.reload();
  await openAssignments(page);
  await button('Edit Less copying').click();
  await expect(lab.fact('With no change')).toHaveText('0 of 4');
  await button('Try it as a student').click();
  await page.locator('[name="disk.spare"]').fill('0.28');
  await button('Apply and play').click();
  await expect(page.getByTestId('self-check')).toContainText('4 of 4 points');
  await button('Keep as the model solution').click();
  await expect(lab.fact('With the model solution')).toHaveText('4 of 4');
  const teachersFile = await lab.download('Save the teacher’s file');
  const link = await page.getByLabel('The students’ link', { exact: true }).inputValue();
  await button('Close').click();
  return { teachersFile, link };
}

async function solve(page, link) {
  const lab = labOf(page);
  const selfCheck = page.getByTestId('self-check');
  await page.goto(link);
  await expect(lab.panel('Task')).toContainText('Bring the <i>amplification</i> down.');
  await expect(selfCheck).toContainText('0 of 4 points');
  await page.locator('[name="disk.spare"]').fill('0.5');
  await expect(page.getByRole('alert')).toContainText('must be at most 0.3');
  await page.locator('[name="disk.spare"]').fill('0.3');
  await lab.button('Apply and play').click();
  await expect(selfCheck).toContainText('4 of 4 points');
  await lab.button('Open the Policy tab').click();
  await page.getByLabel('Policy source').fill(CLEANER);
  await lab.button('Use from the start').click();
  await expect(page.getByTestId('policy-status')).toContainText('The run uses this policy');
  await lab.button('Go to the hand-in').click();
  await expect(lab.button('Save the hand-in')).toBeInViewport();
  await page.getByLabel('Your name').fill(NAME);
  await page.getByLabel('Your student id').fill('s42');
  const [, tracks] = /What is (\d+) times/.exec(await lab.panel('Questions').innerText());
  await page.getByLabel('Answer 1').fill(String(3 * tracks));

  await page.reload();
  await expect(selfCheck).toContainText('4 of 4 points');
  return readFileSync(await lab.download('Save the hand-in'));
}

test('an assignment is made, solved, handed in and marked, with the marks of the command line', async ({
  lab,
  page,
  browser,
}) => {
  const { teachersFile, link } = await make(lab);
  const students = await browser.newContext({ serviceWorkers: 'block' });
  const handIn = await solve(await students.newPage(), link);
  await students.close();
  expect(JSON.parse(handIn)).toMatchObject({ settings: { 'disk.spare': '0.3' }, policy: CLEANER });

  await lab.drop('work.json', handIn);
  await expect(lab.fact('Mean points')).toHaveText('6 of 6');
  writeFileSync(test.info().outputPath('work.json'), handIn);
  const csv = readFileSync(await lab.download('Save the marks as CSV'), 'utf8');
  expect(csv).toBe(csvOfCommand(teachersFile, test.info().outputPath('work.json')));
  expect(csv).toContain(`\ns42,"'=Zoë <b>""李"", Jr",6,6,1,marked,`);

  await lab.button(`Open the run of ${NAME}`).click();
  await expect(lab.panel('A student’s run')).toContainText(NAME);
  await expect(page.getByLabel('Policy source')).toContainText('r.liveBlocks[b]');
  await lab.button('Back to my project').click();
  await lab.projectButton.click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
});

test('a folder with a zip of 100 hand-ins is marked as on the command line, after a stop too @slow', async ({
  lab,
  page,
}) => {
  const assignment = smallAssignment();
  const [folder, teachersFile] = ['class', 'teacher.json'].map((name) => test.info().outputPath(name));
  mkdirSync(folder);
  writeFileSync(`${folder}/all.zip`, zipOf(classFiles(assignment, 100)));
  writeFileSync(teachersFile, encodeAssignment(assignment));
  await openAssignments(page);
  await expectAccessible(page, 'the tab');
  await lab.button('Mark hand-ins').click();
  await page.locator('.marking [webkitdirectory]').setInputFiles(folder);
  await expect(page.getByText('Now drop the teacher’s file')).toBeVisible();

  // Replays that never answer, so that there is something to stop on any machine.
  await page.evaluate(() => {
    const Real = Worker;
    self.mendWorkers = () => void (self.Worker = Real);
    self.Worker = class extends Real {
      postMessage() {}
    };
  });
  await lab.drop('teacher.json', readFileSync(teachersFile));
  await expect(page.getByTestId('marking-progress')).toHaveText('Marking: 6 of 100 files');
  await lab.button('Stop').click();
  await expect(lab.button('Save the marks as CSV')).toBeDisabled();
  await page.evaluate(() => self.mendWorkers());
  await lab.button('Go on').click();
  await expect(lab.button('Save the marks as CSV')).toBeEnabled({ timeout: 90_000 });
  expect(readFileSync(await lab.download('Save the marks as CSV'), 'utf8')).toBe(
    csvOfCommand(teachersFile, folder),
  );
  await lab.button('Need a look (10)').click();
  await lab.button('Kofi Yılmaz').click();
  await expect(lab.panel('Marks')).toContainText('for (;;);');
  await expectAccessible(page, 'the marks');

  await lab.button('All files (100)').click();
  await lab.button('Open the run of Dilan O’Neill').click();
  await expect(lab.panel('A student’s run')).toContainText('disk.spare = 0.25');
  await lab.button('Next student').click();
  await expect(lab.panel('A student’s run')).toContainText('Chen O’Neill');
});

test('a student’s file opens the task, and a change that is not allowed stays out of the hand-in @slow', async ({
  lab,
  page,
}) => {
  await lab.drop('teacher.json', encodeAssignment(smallAssignment()));
  await expect(lab.fact('With the model solution')).toHaveText('8 of 8');
  await expectAccessible(page, 'the editor');
  const studentsFile = readFileSync(await lab.download('Save the students’ file'));
  await lab.drop('task.json', studentsFile);
  await expect(page.getByTestId('self-check')).toContainText('0 of 8 points');
  await lab.apply({ 'disk.spare': 0.24, 'workload.requests': 10 });
  await expect(page.getByTestId('self-check')).toContainText('8 of 8 points');
  await lab.button('Assignment').click();
  await expect(page.getByText('Your run also changes workload.requests')).toBeVisible();
  await page.getByLabel('Your name').fill('Ann');
  await page.getByLabel('Your student id').fill('1');
  await expectAccessible(page, 'the task');
  const handIn = await lab.download('Save the hand-in');
  expect(JSON.parse(readFileSync(handIn, 'utf8')).settings).toEqual({ 'disk.spare': '0.24' });

  await lab.button('Start over').click();
  await lab.button('Yes, start over').click();
  await expect(page.getByTestId('self-check')).toContainText('0 of 8 points');
  await lab.panel('Hand in').locator('input[type=file]').setInputFiles(handIn);
  await expect(page.getByTestId('self-check')).toContainText('8 of 8 points');
  await lab.drop('task.json', studentsFile);
  await expect(page.getByLabel('Your name')).toHaveValue('Ann');
  await expect(page.locator('[name="disk.spare"]')).toHaveValue('0.24');
});
