// Real fio judges the job reader. Seeded jobs are played by both, and their logs are compared as far as chance allows.

import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { parseSize } from '../core/base/units.ts';
import { iosOfJob, readJobText } from '../core/testing/fio-jobs.ts';
import { isQuick } from '../core/testing/quick.ts';
import { dice } from '../core/testing/scenarios.ts';
import { drawJob } from './testing/drawn-jobs.ts';
import { scratchFolder } from './testing/smrlab.ts';

const hasFio = spawnSync('fio', ['--version']).stdout?.toString().startsWith('fio-3.33');
const FIRST_SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.FIO_ROUNDS ?? (isQuick ? 2 : 20));
const JOBS_AT_ONCE = 50;
const LOG_LINE = /(?:\.(\d+))? (read|write|trim) (\d+) (\d+)$/gm;
const path = scratchFolder(afterAll);

/** For each job, what it sent: the operation, the file's number, the first sector and the end sector. */
function playWithFio(jobs, folder) {
  mkdirSync(path(folder));
  for (const { files, device } of jobs) {
    for (const [name, text] of Object.entries(files)) path(`${folder}/${name}`, text);
    if (device) truncateSync(path(`${folder}/${device}`, ''), 8 << 20);
  }
  path(`${folder}/all.fio`, `[global]\nioengine=null\nthread\n${jobs.map(({ text }) => text).join('')}`);
  const env = Object.assign({ PATH: process.env.PATH }, ...jobs.map(({ variables }) => variables));
  const options = { cwd: path(folder), env, timeout: 100_000 };
  const { status, signal, stderr } = spawnSync(
    'fio',
    ['--output-format=json', '--output=report', 'all.fio'],
    options,
  );
  expect(status, `${signal} ${stderr}`).toBe(0);
  const read = (name) => readFileSync(path(`${folder}/${name}`), 'utf8');
  const reports = JSON.parse(read('report').replace(/^[^{]*/, '')).jobs;
  const logs = jobs.map(({ name, fact }) => {
    // fio writes no log of a replay.
    if (fact === 'report') return reports.find(({ jobname }) => jobname === name);
    return [...read(`${name}.log`).matchAll(LOG_LINE)].map(([, file = 0, operation, offset, bytes]) => ({
      operation: operation === 'trim' ? 'discard' : operation,
      file: Number(file),
      sector: Math.floor(offset / 512),
      end: Math.ceil((Number(offset) + Number(bytes)) / 512),
    }));
  });
  rmSync(path(folder), { recursive: true });
  return logs;
}

function playOurs(job) {
  const [{ file_spacing }] = readJobText(job.text, job).drafts[0].streams;
  const spacing = file_spacing ? parseSize(file_spacing) / 512 : Number.MAX_SAFE_INTEGER;
  return iosOfJob(job.text, job)
    .filter(({ operation }) => operation !== 'flush')
    .map(({ operation, sector, sectors }) => ({
      operation,
      file: Math.floor(sector / spacing),
      sector: sector % spacing,
      end: (sector % spacing) + sectors,
    }));
}

const spell = ({ operation, file, sector, end }) => `${operation[0]}${file}:${sector}-${end}`;
const sectorsOf = (ios) => ios.reduce((sum, { sector, end }) => sum + end - sector, 0);
const total = (ios) => `${ios.length} of ${sectorsOf(ios)}`;
const each = (ios, of) =>
  ['read', 'write', 'discard'].map((kind) => of(ios.filter(({ operation }) => operation === kind))).join();

const FACTS = {
  order: (ios) => ios.map(spell).join(' '),
  blocks: (ios) => ios.map(spell).sort().join(' '),
  counts: (ios) => each(ios, total),
  bytes: (ios) => each(ios, sectorsOf),
  total,
  report: (sent) =>
    Array.isArray(sent)
      ? each(sent, total)
      : [sent.read, sent.write, sent.trim].map((own) => `${own.total_ios} of ${own.io_bytes / 512}`).join(),
};

describe.skipIf(!hasFio)('against fio 3.33', () => {
  const seeds = Array.from({ length: ROUNDS }, (_, i) => FIRST_SEED + i);
  test.each(seeds)('the jobs of seed %i send what fio sends', (seed) => {
    const below = dice(seed);
    const jobs = Array.from({ length: JOBS_AT_ONCE }, (_, i) => drawJob(`j${i}`, below));
    const logs = playWithFio(jobs, String(seed));
    const differences = jobs.flatMap((job, i) => {
      const [theirs, ours] = [logs[i], playOurs(job)].map(FACTS[job.fact]);
      return theirs === ours ? [] : [{ options: job.summary, theirs, ours }];
    });
    expect(logs.flat().length).toBeGreaterThan(10 * JOBS_AT_ONCE);
    expect(differences).toEqual([]);
  });
});
