import type { CacheSetState } from './cache-set.ts';
import type { CachedDeviceState } from './cached-device.ts';

export interface BcacheState {
  set: CacheSetState;
  device: CachedDeviceState;
}
