import { createConventionalDisk } from './direct-disk.ts';
import type { Disk, DiskEnvironment } from './disk.ts';
import { EmulatedDisk } from './emulator/emulated-disk.ts';
import { InPlaceDisk } from './layers/in-place.ts';
import { LogDisk } from './layers/log/log-disk.ts';
import { PersistentCacheDisk } from './layers/persistent-cache.ts';
import { SetAssociativeDisk } from './layers/set-associative.ts';
import { frontOf, type Front } from './settings.ts';
import { ZonedDisk } from './zones/zoned-disk.ts';

const DISKS: Record<Exclude<Front, 'conventional'>, new (environment: DiskEnvironment) => Disk> = {
  'persistent-cache': PersistentCacheDisk,
  'in-place': InPlaceDisk,
  'set-associative': SetAssociativeDisk,
  log: LogDisk,
  'host-managed': ZonedDisk,
  'host-aware': ZonedDisk,
  'strict-append': EmulatedDisk,
  'caveat-scriptor': EmulatedDisk,
};

export function createDisk(environment: DiskEnvironment): Disk {
  const front = frontOf(environment.settings);
  return front === 'conventional' ? createConventionalDisk(environment) : new DISKS[front](environment);
}
