import { createConventionalDisk } from './direct-disk.ts';
import type { Disk, DiskEnvironment } from './disk.ts';
import { PersistentCacheDisk } from './layers/persistent-cache.ts';
import type { DiskKind } from './settings.ts';

const BUILDERS: Record<DiskKind, (environment: DiskEnvironment) => Disk> = {
  conventional: createConventionalDisk,
  'drive-managed': (environment) => new PersistentCacheDisk(environment),
};

export function createDisk(environment: DiskEnvironment): Disk {
  return BUILDERS[environment.settings.kind](environment);
}
