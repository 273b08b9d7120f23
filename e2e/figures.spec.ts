// Every figure on the screen names its period, and agrees with the report for that period.

import { readFileSync } from 'node:fs';
import { startRun } from '../dist/cli/library.js';
import { sharedData } from '../src/cli/testing/smrlab.ts';
import { formatBytes, formatCount, formatDuration } from '../src/core/base/units.ts';
import { expect, test } from './lab.ts';

const ms = (value) => formatDuration(value * 1000);
const times = (ratio) => `${Number(ratio.toPrecision(3))}×`;
const chartOf = (page, title) => page.locator(`[data-chart="${title}"]`);
const headlineOf = (page, title) => chartOf(page, title).locator('strong, .period');

async function expectFigures({ page, fact, panel }, report, period) {
  const { latencyMs, responseMs, lagSeconds, cache, disk, bytesRead, bytesWritten } = report;
  const hits = `${Math.round(report.readHitPercent)}%`;
  const headlines = {
    Latency: [ms(latencyMs.mean), period],
    ...(lagSeconds && { Lag: [ms(1000 * lagSeconds.latest), 'now'] }),
    Throughput: [`${formatBytes((bytesRead + bytesWritten) / report.simulatedSeconds)}/s`, period],
    'Write amplification': [times(disk.writeAmplification), period],
    'Read hits': [hits, period],
    'Dirty data': [formatBytes(cache.dirty_data), 'now'],
  };
  for (const [title, texts] of Object.entries(headlines))
    await expect(headlineOf(page, title)).toHaveText(texts);
  await expect(page.locator('[data-chart]')).toHaveCount(Object.keys(headlines).length);
  const facts = {
    Writes: `${formatCount(report.writes)}, with ${formatBytes(bytesWritten)} in all`,
    Reads: `${formatCount(report.reads)}, with ${formatBytes(bytesRead)} in all`,
    'Read check': `${report.mismatches} mismatches`,
    Latency: `${ms(latencyMs.mean)} on average; 99% within ${ms(latencyMs.p99)}`,
    ...(lagSeconds && {
      Response: `${ms(responseMs.mean)} on average; 99% within ${ms(responseMs.p99)}`,
      'Worst lag': `${ms(1000 * lagSeconds.max)} behind the trace`,
    }),
    ...(report.flushes > 0 && {
      Flushes: `${formatCount(report.flushes)}, which took ${ms(report.flushLatencyMs.total)} in all`,
    }),
    Cache: `${hits} hits, ${formatBytes(cache.bypassed)} bypassed`,
    Metadata: `${formatBytes(cache.metadata_written)} written, ${formatBytes(cache.btree_written)} of it for the btree`,
    'Disk writes': `${formatBytes(disk.hostBytesWritten)} sent, ${formatBytes(disk.mediaBytesWritten)} written`,
    Platter: `${disk.platterBytesPerByteWritten.toFixed(2)}× the workload’s writes`,
    Cleanings: `${formatCount(disk.idleCleanings)} while idle, ${formatCount(disk.forcedCleanings)} forced`,
  };
  for (const [label, text] of Object.entries(facts)) await expect(fact(label)).toHaveText(text);
  // The report has no figure for how full the drive's queue and write cache are now.
  await expect(page.locator('[data-fact]')).toHaveCount(Object.keys(facts).length + 2);
  await expect(panel('Btree')).toContainText(`in ${cache.btree_nodes} node`);
  await expect(panel('Cache buckets')).toContainText(`Not reusable${100 - cache.cache_available_percent}%`);
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('at three moments of a public trace, the screen agrees with the report', async ({ lab }) => {
  const file = sharedData('traces/cloudphysics-seconds.csv');
  test.skip(!file, 'the public traces are not beside the project');
  const run = await startRun('bcache-smr', { trace: [file] });
  await lab.drop('cloudphysics.csv', readFileSync(file));
  await lab.button('Play the trace').click();
  await expect(lab.projectButton).toContainText('cloudphysics.csv');
  for (const request of [7001, 12_345, 19_000]) {
    run.play(request - run.report().requests);
    await lab.goTo(request);
    await expectFigures(lab, run.report(), 'whole run');
  }
});

test('figures leave out a warm-up as the report does, and say so', async ({ lab, page }) => {
  const settings = { 'run.warmup': 5000, 'workload.flush_every': 50 };
  const run = await startRun('bcache-smr', { settings });
  await lab.apply(settings);
  await lab.goTo(100);
  await expect(headlineOf(page, 'Latency')).toHaveText(['–', 'warming up']);
  run.play(9000);
  await lab.goTo(9000);
  await expectFigures(lab, run.report(), 'after warm-up');
  await expect(lab.panel('Inspector')).toContainText('The run since its warm-up');
  await expect(chartOf(page, 'Latency')).toContainText('flush');
});

test('in a lesson the charts give the figures of the step, and draw no latency through a rest', async ({
  lab,
  page,
}) => {
  await page.goto('/#lesson=cliff&step=5');
  await lab.button('Reveal').click();
  const text = await lab.panel('Lesson').locator('.then').innerText();
  const [, latency, amplification] = /took (.+?) on average.* became (\S+) bytes on/.exec(text);
  await expect(headlineOf(page, 'Latency')).toHaveText([latency, 'this step']);
  await lab.button('Enlarge Charts').click();
  await expect(headlineOf(page, 'Write amplification')).toHaveText([`${amplification}×`, 'this step']);
  await lab.button('Shrink Charts').click();
  await lab.button('Next').click();
  await page.getByLabel('Rest for').selectOption({ label: '60 seconds' });
  await lab.button('Run the experiment').click();
  await expect(lab.panel('Lesson')).toContainText('a shorter rest would do');
  const longestStroke = () =>
    chartOf(page, 'Latency')
      .locator('svg[role=img] path')
      .last()
      .evaluate((path) => {
        const widths = path
          .getAttribute('d')
          .split('M')
          .slice(1)
          .map((stroke) => {
            const xs = stroke.split('L').map(parseFloat);
            return xs.at(-1) - xs[0];
          });
        return Math.max(...widths) / path.getBBox().width;
      });
  // The minute of rest is more than half of the run.
  await expect.poll(longestStroke).toBeLessThan(0.5);
});

test('after a power cut the buckets are unknown, and not empty, until the btree has been walked', async ({
  lab,
  page,
}) => {
  await lab.goTo(3000);
  await lab.button('Cut power').click();
  const buckets = lab.panel('Cache buckets');
  await expect(buckets).toContainText('unknown: its data is still on the SSD');
  await expect(lab.panel('Journal')).toContainText('Its entries are still on the SSD');
  await expect(headlineOf(page, 'Dirty data')).toHaveText(['–', 'now']);
  await lab.type('recover');
  await expect(buckets).toContainText('dirty: not on the disk');
  await expect(headlineOf(page, 'Dirty data')).toHaveText([/MiB/, 'now']);
});

test('Compare says that it leaves out a warm-up, and so do its charts', async ({ lab, page }) => {
  await lab.startScenario('smr-log');
  await lab.apply({ 'volume.size': '16M', 'workload.requests': 12000, 'run.warmup': 8000 });
  await lab.button('Compare').click();
  await lab.button('Run').click();
  await expect(page.getByText(/^Ended at request/)).toBeVisible({ timeout: 90_000 });
  await expect(page.getByTestId('compared-period')).toHaveText('after warm-up');
  const chart = page.locator('[data-chart^="Platter bytes"] svg');
  const [whole, line] = [await chart.boundingBox(), await chart.locator('path').first().boundingBox()];
  // The warm-up is half of the 16,096 requests.
  expect(line.x).toBeGreaterThan(whole.x + whole.width / 2);
});

test('after a power cut a pool is unknown, and not empty', async ({ lab, page }) => {
  await lab.startScenario('pool');
  await lab.goTo(300);
  await lab.type('flush');
  await lab.button('Cut power').click();
  await expect(lab.panel('Tiers')).toContainText('The data is still on the members');
  await expect(lab.panel('Btrees and times')).toContainText('extents??');
  await lab.button('Next step').click();
  await expect(page.locator('li[data-state=done]')).toHaveCount(1);
  await expect(lab.panel('Members')).toContainText('Nothing is known until');
  await lab.type('recover');
  await expect(lab.panel('Tiers')).toContainText(/Stored[\d.]+ MiB of/);
});
