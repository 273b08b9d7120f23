// The command and the settings of the runs that are timed.

export const SMRLAB = 'dist/cli/smrlab.js';

export type Settings = Record<string, string | number>;

/** For `bcache-smr`. */
export const CACHED: Settings = {
  'volume.size': '4G',
  'cache.size': '1G',
  'cache.bucket_size': '512k',
  'workload.request_size': '4k',
  'workload.read_percent': 30,
  'workload.hot_space_percent': 20,
  'workload.requests': 2_000_000,
};

/** For `smr-log`, whose fill makes the other 230,400 writes. */
export const LOG: Settings = {
  'volume.size': '900M',
  'disk.band_size': '256k',
  'workload.requests': 1_400_000 - 230_400,
};

/** For `pool`: the same writes as `LOG`, on the preset's SSD and two host-managed disks. */
export const POOL: Settings = {
  'volume.size': '900M',
  'workload.request_size': '4k',
  'workload.read_percent': 0,
  'workload.pattern': 'uniform',
  'workload.think_time': 0,
  'workload.requests': LOG['workload.requests'],
};

export const SMALL_POOL: Settings = {
  'volume.size': '128M',
  'pool.members': 'ssd:32M+host-managed+host-managed',
};

export function flagsOf(settings: Settings): string[] {
  return Object.entries(settings).flatMap(([path, value]) => ['--set', `${path}=${value}`]);
}
