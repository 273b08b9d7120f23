import type { DeviceStatus } from '../events.ts';
import type { BackingSuperblock } from '../format/superblock.ts';
import { createStreams, type Streams } from '../request/sequential.ts';
import type { DeviceSettings } from '../settings.ts';
import { createRateState, type RateState } from '../writeback/rate.ts';
import { createWritebackState, type WritebackState } from '../writeback/writeback-state.ts';
import { createStats, type Stats } from './stats.ts';

/** All that bcache keeps in memory about one backing device. */
export interface CachedDeviceState {
  /** The N of backingN. */
  index: number;
  status: DeviceStatus;
  superblock: BackingSuperblock;
  settings: DeviceSettings;
  /** Its slot in the uuid table, while it is attached. */
  inode: number;
  ioErrors: number;
  firstError: string | null;
  stats: Stats;
  streams: Streams;
  rate: RateState;
  writeback: WritebackState;
}

/** Of the settings, only the mode is on the disk. */
export function createCachedDeviceState(
  index: number,
  superblock: BackingSuperblock,
  settings: DeviceSettings,
): CachedDeviceState {
  return {
    index,
    status: 'waiting',
    superblock,
    settings: { ...settings, cache_mode: superblock.mode },
    inode: 0,
    ioErrors: 0,
    firstError: null,
    stats: createStats(),
    streams: createStreams(),
    rate: createRateState(),
    writeback: createWritebackState(),
  };
}
