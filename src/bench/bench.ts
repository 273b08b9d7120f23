// `npm run bench [NAME...]`. Each figure is a ratio within one run, so it depends less on the machine.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchBrowser } from './browser.ts';
import { benchPlatter } from './platter.ts';
import { benchPolicies } from './policies.ts';
import { benchDrives } from './drives/drives.ts';
import { benchPlacements } from './gallery/placements.ts';
import { benchWriteback } from './gallery/writeback.ts';
import { benchRewind } from './rewind.ts';
import { benchFio, benchPool, benchSpeed } from './speed.ts';
import { benchTraces } from './traces.ts';

const BENCHES: Record<string, (folder: string) => Promise<void> | void> = {
  fio: benchFio,
  speed: benchSpeed,
  pool: benchPool,
  policies: benchPolicies,
  browser: benchBrowser,
  platter: benchPlatter,
  rewind: benchRewind,
  traces: benchTraces,
  drives: benchDrives,
  placements: benchPlacements,
  writeback: benchWriteback,
};

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(BENCHES, name));
if (unknown) throw new Error(`${unknown} is none of ${Object.keys(BENCHES).join(', ')}`);
const folder = mkdtempSync(join(tmpdir(), 'smrlab-bench-'));
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
try {
  for (const name of wanted.length > 0 ? wanted : Object.keys(BENCHES)) await BENCHES[name](folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
