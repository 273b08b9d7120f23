// The settings of a drive's queue, its caches and its way of cleaning. The first release had none of them.

import { GIB, MIB, MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import { SCHEDULERS } from '../disk/drive/scheduler.ts';
import type { FirmwareSettings } from '../disk/settings.ts';
import { choice, decimal, duration, size, SWITCH, whole, type Fields } from '../system/field.ts';
import type { Setup } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { circular, only, when } from './disk-conditions.ts';

const queued = when(({ queue_depth }) => queue_depth > 1);
const cached = when(({ write_cache_size }) => write_cache_size > 0);

export const FIRMWARE_FIELDS: Fields<FirmwareSettings, Setup<Scenario>> = {
  queue_depth: {
    ...whole(1, 32, 'commands'),
    default: 32,
    firstRelease: 1,
    help: 'How many commands can wait in the drive at once. With more to choose from, it can pick an order in which the head moves less.',
  },
  scheduler: {
    ...choice(SCHEDULERS),
    ...queued,
    default: 'nearest',
    live: true,
    help: 'Which waiting command goes next: the oldest (arrival), the next one inwards (elevator), or the one that the head can reach first (nearest).',
  },
  queue_ageing: {
    ...decimal(0, 100),
    ...when(({ queue_depth, scheduler }) => queue_depth > 1 && scheduler === 'nearest'),
    default: 0.01,
    advanced: true,
    live: true,
    help: 'This keeps a far command from waiting for ever. For each millisecond that it has waited, it counts as this many milliseconds nearer.',
  },
  write_cache_size: {
    ...size(0, GIB, SECTOR_BYTES),
    default: 32 * MIB,
    firstRelease: 0,
    help: 'The drive’s memory for writes. A write is reported as done once it is here, before it reaches the platter, so a power cut can lose it. With 0 there is no write cache.',
  },
  write_cache_segments: {
    ...whole(1, 4096, 'segments'),
    ...cached,
    default: 64,
    advanced: true,
    help: 'How many separate ranges of sectors the write cache can hold.',
  },
  write_cache_delay: {
    ...duration(0, 3600 * SECOND),
    ...cached,
    default: 100 * MS,
    advanced: true,
    help: 'How long data may wait in the write cache before the drive writes it to the platter. Once the cache is half full, the drive does not wait.',
  },
  torn_writes: {
    ...SWITCH,
    default: false,
    advanced: true,
    live: true,
    help: 'A power cut can leave the first part of a write on the platter, without the rest.',
  },
  ignore_flushes: {
    ...SWITCH,
    ...cached,
    default: false,
    advanced: true,
    live: true,
    help: 'The drive says that a flush is done without doing it, as some faulty drives do.',
  },
  read_cache_size: {
    ...size(0, GIB, SECTOR_BYTES),
    default: 8 * MIB,
    firstRelease: 0,
    advanced: true,
    help: 'The drive’s memory for what it has read lately, so that reading it again needs no seek. With 0 there is no read cache.',
  },
  read_ahead: {
    ...size(0, GIB, SECTOR_BYTES),
    default: 2 * MIB,
    firstRelease: 0,
    advanced: true,
    help: 'How much more the drive reads after a read, if it is idle, in case the host asks for the following sectors next.',
  },
  command_time: {
    ...duration(0, SECOND),
    default: 100,
    firstRelease: 0,
    advanced: true,
    help: 'How long a command takes to reach the drive and be understood.',
  },
  free_appends: {
    ...SWITCH,
    default: false,
    firstRelease: true,
    advanced: true,
    help: 'A command that continues the last one never waits for its sector to come round. No real drive can do this.',
  },
  cleaning_stretch: {
    ...duration(0, 60 * SECOND),
    ...circular,
    default: 100 * MS,
    firstRelease: 0,
    advanced: true,
    help: 'How long the drive cleans before it serves the host again. With 0 it finishes whole bands first.',
  },
  reuse_entries: {
    ...SWITCH,
    ...circular,
    default: true,
    firstRelease: false,
    advanced: true,
    help: 'If a write replaces data that still waits in the persistent cache, it takes over that data’s entry in the map and needs no new one.',
  },
  merge_time: {
    ...duration(0, 60 * SECOND),
    ...only('persistent-cache', 'set-associative', 'host-aware'),
    default: 0,
    advanced: true,
    help: 'How long the firmware takes to sort 1,000 cached writes into a band. Twice as many take four times as long.',
  },
  cache_off_pointer: {
    ...SWITCH,
    ...only('host-aware'),
    default: true,
    firstRelease: false,
    advanced: true,
    help: 'Every write that does not start at its zone’s write pointer goes to the persistent cache, even one that would destroy nothing.',
  },
  skip_empty_tracks: {
    ...SWITCH,
    ...only('host-aware'),
    default: true,
    firstRelease: false,
    advanced: true,
    help: 'Cleaning leaves out the tracks of a zone that hold nothing.',
  },
};
