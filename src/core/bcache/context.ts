import type { PolicyPart } from '../base/policy-interface.ts';
import type { Buckets } from './alloc/buckets.ts';
import type { FreeLists } from './alloc/free-lists.ts';
import type { CacheIo } from './cache-io.ts';
import type { CacheCounters } from './counters.ts';
import type { BcacheWorld } from './events.ts';
import type { Layout } from './format/layout.ts';
import type { Magics } from './format/magic.ts';
import type { SetSettings } from './settings.ts';

/** What the journal, the btree, the allocator and GC all stand on. */
export interface SetContext {
  readonly world: BcacheWorld;
  readonly settings: SetSettings;
  readonly layout: Layout;
  readonly magics: Magics;
  readonly io: CacheIo;
  readonly counters: CacheCounters;
  readonly buckets: Buckets;
  readonly freeLists: FreeLists;
  readonly policyPart: PolicyPart;
}
