// What bcache's decisions cost: whether data was let into the cache, which bucket took it, and when it was written back.

import { formatCount, formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import { Holder } from '../../core/bcache/alloc/buckets.ts';
import { bcacheOf, BcacheStack } from '../../core/bcache/stack.ts';
import { sentRequestOf, type EventOf } from '../../core/run/events.ts';
import type { CostMeter, CostMeters, Measuring } from '../questions/decisions/meter.ts';
import { findInCache } from './locator.ts';
import { extentsOf, takeOut, writebackCost } from './writeback-cost.ts';

/** The request's own time, and the later reads of its data, until that is written or fetched again. */
function admitCost({ head, decided: { ranges, volume, answer }, tell }: Measuring): CostMeter {
  const [{ sector, sectors }] = ranges;
  const [own, firstRequest, data] = [head.simulation.host.requests + 1, head.played, extentsOf(ranges)];
  const [hits, misses] = [[] as number[], [] as number[]];
  /** The numbers of the requests whose time is not known yet. */
  const underWay = new Set([own]);
  let [latencyUs, ending, isDirty] = [NaN, '', answer === 'writeback'];
  const overlaps = (other: { volume: number; sector: number; sectors: number }): boolean =>
    other.volume === volume && other.sector < sector + sectors && sector < other.sector + other.sectors;
  return {
    hear({ event, request }) {
      if (event.type === 'written-back' && isDirty && data.size > 0 && overlaps(event)) {
        isDirty = false;
        tell({ event });
      }
      const sent = sentRequestOf(event);
      if (sent && request !== own && data.size > 0 && overlaps(sent)) {
        underWay.add(request);
        if (sent.operation !== 'read' || sent.route === 'miss') takeOut(data, sent);
        const what =
          sent.operation === 'read' ? 'A read missed it and fetched it' : 'The host wrote it again';
        const saved =
          isDirty && sent.operation !== 'read' ? ' It was still dirty, so the disk was spared a write.' : '';
        if (data.size === 0)
          ending = `${what} ${plural(head.played - firstRequest, 'request')} later.${saved}`;
      }
      if ((event.type !== 'request-done' && event.type !== 'refused') || !underWay.delete(request)) return;
      tell({ event });
      if (event.type === 'refused') return;
      if (request === own) latencyUs = event.latencyUs;
      else if (event.operation === 'read') (event.route === 'hit' ? hits : misses).push(event.latencyUs);
    },
    isDone: () => data.size === 0 && underWay.size === 0,
    figures: () => [
      ['its latency', Number.isNaN(latencyUs) ? '–' : formatDuration(latencyUs)],
      ['later hits', formatCount(hits.length)],
      ['later misses', formatCount(misses.length)],
    ],
    summary(span) {
      const time = Number.isNaN(latencyUs)
        ? 'the request did not end'
        : `the request took ${formatDuration(latencyUs)}`;
      const missed =
        misses.length > 0 ? `, which took ${formatDuration(misses.reduce((a, b) => a + b))}` : '';
      const reads = `${plural(hits.length, 'hit')} and ${plural(misses.length, 'miss', 'misses')}${missed}`;
      return [
        `Cost: ${time}, and its data took ${answer === 'bypass' ? 'no room in' : `${formatSectors(sectors)} of`} the cache.`,
        `${hits.length + misses.length > 0 ? `Later reads of this data had ${reads}` : 'No one read this data'}${ending ? `. ${ending}` : ` ${span}.`}`,
      ];
    },
    leavesOut:
      answer === 'bypass'
        ? 'whether the data would still have been in the cache for those reads, and a band’s rewrite that a write may cause later'
        : 'the data that had to leave the cache to make room, and the later work of writing it back',
  };
}

/** Data shares the fate of its bucket, which cannot be reused until all of it is clean, and is then dropped whole. */
function steerCost({ head, decided: { ranges, volume = 0 }, tell }: Measuring): CostMeter {
  const { simulation } = head;
  const [firstRequest, startUs] = [head.played, simulation.world.clock.nowUs];
  let [bucket, heldFor] = [-1, ''];
  const reuses: (EventOf<'bucket-invalidated'> & { played: number })[] = [];
  return {
    hear({ event }) {
      if (event.type !== 'bucket-invalidated' || event.bucket !== bucket || reuses.length > 0) return;
      reuses.push({ ...event, played: head.played });
      tell({ event });
    },
    look() {
      const { stack, world, state } = simulation;
      if (bucket < 0 && stack instanceof BcacheStack && !state.host.waiting) {
        ({ bucket } = findInCache(stack, volume, ranges[0].sector));
        if (bucket >= 0)
          tell({ text: `The data is in bucket ${bucket}.`, about: { kind: 'bucket', bucket } });
      }
      const { holder, dirtySectors } = bcacheOf(simulation).set.state.buckets;
      if (bucket < 0 || heldFor || holder[bucket] === Holder.Writer || dirtySectors[bucket] > 0) return;
      heldFor = formatDuration(world.clock.nowUs - startUs);
      tell({ text: `Bucket ${bucket} is full, and holds no dirty data.`, about: { kind: 'bucket', bucket } });
    },
    isDone: () => reuses.length > 0 || (bucket < 0 && !simulation.state.host.waiting),
    figures: () => [
      ['until its bucket was clean', heldFor || 'not yet'],
      ['dropped with its bucket', reuses.length > 0 ? formatSectors(reuses[0].staleSectors) : 'nothing yet'],
    ],
    summary(span) {
      if (bucket < 0) return ['The data did not get into a bucket.'];
      const reuse = reuses.at(0);
      const size = formatSectors(bcacheOf(simulation).set.context.layout.bucketSectors);
      return [
        `Cost: the data went to bucket ${formatCount(bucket)}, which ${heldFor ? `stayed open or dirty for ${heldFor}` : 'was still open or dirty when the watching ended'}. Until then it could not be reused.`,
        reuse
          ? `It was reused after ${plural(reuse.played - firstRequest, 'request')}, with ${formatSectors(reuse.staleSectors)} of its ${size} still live.`
          : `It was not reused ${span}.`,
      ];
    },
    leavesOut:
      'which of the bucket’s data is to blame: these figures are of the whole bucket, and all that went into it shares them',
  };
}

export const BCACHE_METERS: CostMeters = { writeback: writebackCost, admit: admitCost, steer: steerCost };
