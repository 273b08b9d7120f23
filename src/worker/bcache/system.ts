// bcache in the worker.

import type { BcacheStack } from '../../core/bcache/stack.ts';
import { CLEANING, type NarratedWork } from '../system/narrated-work.ts';
import type { WorkerSystem } from '../system/system.ts';
import { bucketCost } from './bucket-cost.ts';
import { bucketLife } from './bucket-life.ts';
import { inspectBcache } from './inspect.ts';
import { BCACHE_LOCATOR } from './locator.ts';
import { BCACHE_REQUEST_STEPS } from './request-steps.ts';
import { bcachePicture, bcacheView, type BcachePicture, type BcacheView } from './view.ts';

const GC: NarratedWork = {
  firstMs: 2300,
  begins: ({ type }) => type === 'gc-started',
  dwellMs: { 'gc-started': 2200, 'gc-visited': 600, 'gc-finished': 1800 },
  endings: ['gc-finished', 'power-cut', 'set-failed'],
};

export const BCACHE_WORKER: WorkerSystem<BcacheStack, BcacheView, BcachePicture> = {
  name: 'bcache',
  view: bcacheView,
  picture: bcachePicture,
  faultsOf: ({ state }, volume) => state.disks.at(volume)?.faults ?? null,
  inspect: inspectBcache,
  questions: {
    sectors: BCACHE_LOCATOR,
    request: BCACHE_REQUEST_STEPS,
    loadGuide: async () => (await import('./guide.ts')).bcacheGuide,
    loadMeters: async () => (await import('./decision-costs.ts')).BCACHE_METERS,
    bucketLife,
    bucketCost,
    unchosenVictim: 'When bcache starts, it fills its first reserves with buckets that no key points to.',
  },
  loadScripts: async () => (await import('./scenes/scripts.ts')).bcacheScript,
  narrated: [GC, CLEANING],
  glowingBucket: (event) => (event.type === 'bucket-invalidated' ? event.bucket : null),
};
