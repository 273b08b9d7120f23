// No report says how a disk is built, or what the programs ask of it. These are filled in so that they suit its size.

import { clamp, formatBytes, GIB, MIB, roundUp } from '../base/units.ts';
import { MAX_BANDS } from '../disk/emulator/edi-contents.ts';
import { presetNamed, presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import type { Assumed } from './draft.ts';

/** A smaller disk is built like the small ones of the lessons. */
const REAL_DISK_BYTES = 64 * GIB;
const TRACK_BYTES = 2 * MIB;
/** The persistent cache of a real drive is about this part of it. */
const PERSISTENT_CACHE_SHARE = 1 / 300;

interface Part {
  changes: Changes;
  assumed: Assumed;
}

const isZoned = (given: Changes): boolean => given['disk.kind'].startsWith('host-');
const hasCache = (given: Changes): boolean => 'cache.size' in given;

function mechanicsOf(given: Changes): Part {
  const [diskBytes, disks] = [Number(given['volume.size']), Number(given['disk.count'] ?? 1)];
  const zoneBytes = isZoned(given) ? Number(given['disk.band_size']) : 0;
  const real = { 'host-managed': 'ultrastar-hc620-15tb', 'host-aware': 'seagate-archive-8tb-host-aware' }[
    given['disk.kind']
  ];
  const isReal = zoneBytes ? zoneBytes === 256 * MIB : diskBytes >= REAL_DISK_BYTES;
  const preset = isReal ? presetNamed(real ?? 'seagate-archive-8tb') : null;
  const own = Object.entries(preset?.changes ?? {}).filter(([path]) => /^disk\.(?!platter_size)/.test(path));
  const changes: Changes = Object.fromEntries(own);
  if (zoneBytes && !isReal)
    changes['disk.tracks_per_band'] = String(Math.max(8, Math.round(zoneBytes / TRACK_BYTES)));
  // The inner bands are half as large as the outer ones, and a run can have only so many.
  const factor =
    isReal && !zoneBytes ? Math.ceil((diskBytes * Math.max(1, disks / 4)) / (14 * MIB) / MAX_BANDS) : 1;
  if (factor > 1)
    Object.assign(changes, { 'disk.band_size': `${30 * factor}M`, 'disk.tracks_per_band': `${16 * factor}` });
  const bandBytes = zoneBytes || (isReal ? 30 * factor : 8) * MIB;
  changes['disk.cache_size'] = String(
    Math.max(4 * bandBytes, roundUp(diskBytes * PERSISTENT_CACHE_SHARE, bandBytes)),
  );
  const value = preset ? `those of ${preset.name}` : 'those of a small hard disk';
  const why = `No report says how fast ${hasCache(given) ? 'the devices are. The SSD is an ordinary one, on SATA' : 'the disk is'}.`;
  return { changes, assumed: { path: 'the disk’s speeds', value, why } };
}

function workloadOf(given: Changes): Part {
  const said = (value: string): Assumed => ({
    path: 'the workload',
    value,
    why: 'No report says what the programs do. A trace or a fio job of your own can take its place.',
  });
  if (hasCache(given)) {
    const [diskBytes, disks] = [Number(given['volume.size']), Number(given['disk.count'] ?? 1)];
    const percent = Math.min(
      10,
      Number(((50 * Number(given['cache.size'])) / (disks * diskBytes)).toPrecision(2)),
    );
    const hot = formatBytes((disks * diskBytes * percent) / 100);
    return {
      changes: { 'workload.hot_space_percent': String(percent) },
      assumed: said(`small reads and writes, mostly to a hot ${hot}`),
    };
  }
  if (given['disk.kind'] === 'host-aware') return { changes: {}, assumed: said('random writes, in bursts') };
  const limits = ['disk.max_open', 'disk.max_active'].map((path) => Number(given[path]) || Infinity);
  const sequential = Number(given['disk.bands']) - Number(given['disk.conventional_bands']);
  const streams = clamp(Math.min(...limits, sequential), 1, 3);
  return {
    changes: { 'workload.streams': String(streams) },
    assumed: said('writes that fill zones in order'),
  };
}

/** `given` has at least the disk's kind and the volume's size, with all sizes in bytes. */
export function complete(given: Changes): { scenario: Scenario; assumed: Assumed[] } {
  const [mechanics, workload] = [mechanicsOf(given), workloadOf(given)];
  const base = presetScenario(hasCache(given) ? 'bcache-cmr' : `smr-${given['disk.kind']}`);
  // As in a preset, the volume still grows to fit a trace.
  const changes = { ...mechanics.changes, ...workload.changes, ...given, 'volume.grow': '1' };
  return { scenario: applyChanges(base, changes), assumed: [mechanics.assumed, workload.assumed] };
}
