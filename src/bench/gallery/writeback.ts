// Linux's order of writeback against each of the gallery's, on recorded traces. These are simulated figures,
// so they are the same on any machine.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { GALLERY, galleryEntryNamed } from '../../adapters/gallery/gallery.ts';
import { compilePolicy, preparePolicies } from '../../adapters/policies.ts';
import { loadTrace } from '../../cli/trace-file.ts';
import { assert } from '../../core/base/errors.ts';
import { formatCount, MIB } from '../../core/base/units.ts';
import { figuresOf, type Figures } from '../../core/report/report.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { settle } from './settle.ts';

const PUBLIC_TRACES = join(process.env.SMRLAB_DATA ?? '../shared/data', 'traces');

/** Each SSD is a sixth to a third of what its trace touches, so that it fills. It has 1,024 buckets. */
const TRACES: [path: string, cacheMib: number][] = [
  ['public/traces/sqlite.blktrace.gz', 16],
  ['public/traces/git.blktrace.gz', 16],
  ['public/traces/backup.blktrace.gz', 16],
  [join(PUBLIC_TRACES, 'msr-rsrch_1.csv'), 32],
  [join(PUBLIC_TRACES, 'cloudphysics.vscsi'), 256],
];

/** It shows how much of a gain comes merely from keeping more data dirty, as all of the gallery's policies do. */
const LATE_SWEEP = `
export function writeback(round) {
  if (round.heldPercent < 85 && !round.isUrgent) return;
  const keys = round.takeRange(round.cursor, round.endBlock, 500);
  round.takeRange(round.firstBlock, round.cursor, 500 - keys);
}
export const admit = (request) => (request.bypassReason ? 'bypass' : 'writeback');`;

function variantsFor(cacheMib: number): [title: string, changes: Changes][] {
  const scaledPore = {
    'policy.source': galleryEntryNamed('pore').source,
    'policy.zone': '2048',
    'policy.period': String((cacheMib * MIB) / 4096 / 8),
  };
  return [
    ['Linux', {}],
    ['Linux, late', { 'policy.source': LATE_SWEEP }],
    ...GALLERY.filter(({ kind }) => kind === 'writeback').flatMap(({ name, source }): [string, Changes][] => {
      const row: [string, Changes] = [`\`${name}\``, { 'policy.source': source }];
      return name === 'pore' ? [row, ['`pore`, scaled', scaledPore]] : [row];
    }),
  ];
}

const platterMib = ({ disk }: Figures): number => (disk.mediaBytesWritten + disk.metadataBytesWritten) / MIB;
const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

async function benchTrace(path: string, cacheMib: number): Promise<void> {
  const trace = await loadTrace([path], {});
  const cache = { 'cache.size': `${cacheMib}M`, 'cache.bucket_size': `${cacheMib}k` };
  let linuxMib: number | undefined;
  for (const [title, changes] of variantsFor(cacheMib)) {
    const scenario = applyChanges(presetScenario('bcache-smr'), { ...cache, ...changes });
    const simulation = Simulation.create(scenario, { compile: compilePolicy, trace });
    simulation.run();
    const atEnd = figuresOf(simulation);
    assert(atEnd.errors + atEnd.mismatches === 0, 'every request succeeds, and every read is right');
    const inAllMib = platterMib(settle(simulation));
    printRow([
      linuxMib === undefined ? `${basename(path).split('.')[0]}, ${cacheMib} MiB` : '',
      title,
      ...[platterMib(atEnd), inAllMib].map((mib) => formatCount(Math.round(mib))),
      (inAllMib / (linuxMib ??= inAllMib)).toFixed(2),
      ...[atEnd.latencyMs.mean, atEnd.latencyMs.p99].map((ms) => ms.toFixed(2)),
      `${atEnd.readHitPercent?.toFixed(1)}%`,
    ]);
  }
}

export async function benchWriteback(): Promise<void> {
  await preparePolicies(LATE_SWEEP);
  const titles = ['Trace, SSD', 'Policy', 'Platter MiB at the end', 'In all', 'Against Linux'];
  titles.push('Mean ms', 'p99 ms', 'Read hits');
  printRow(titles);
  printRow(titles.map(() => '---'));
  for (const [path, cacheMib] of TRACES)
    if (existsSync(path)) await benchTrace(path, cacheMib);
    else console.log(`${path} is not there, so its rows are left out.`);
}
