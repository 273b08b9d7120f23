// What a drive's queue and caches do, in plain sentences.

import type { DestageReason, DriveEvent } from '../../../core/base/events.ts';
import { formatCount, formatDuration, formatSectors, plural } from '../../../core/base/units.ts';
import type { Colour } from '../../shared/palette.ts';

const WHY_DESTAGED: Record<DestageReason, string> = {
  full: 'because the cache was filling up',
  old: 'because the data had waited long enough',
  flush: 'because the host asked for a flush',
  order: 'because a later write to the same or the next sectors had to come after it',
};

const SOURCES = {
  'write-cache': 'its write cache',
  'read-cache': 'its read cache',
  'read-ahead': 'the sectors that it was already reading ahead',
};

/** The sector is the disk's own, which under a cache or a pool is not the volume's. */
function where({ sector, sectors }: { sector: number; sectors: number }): string {
  return `${formatSectors(sectors)} at its sector ${formatCount(sector)}`;
}

export function driveSentenceOf(event: DriveEvent): [Colour, string] {
  switch (event.type) {
    case 'command-started': {
      const passing = event.passed > 0 ? ` It overtook ${plural(event.passed, 'older command')}.` : '';
      return [
        'ink',
        `The drive began a ${event.operation} of ${where(event)}, which had waited ${formatDuration(event.waitedUs)} in the queue.${passing}`,
      ];
    }
    case 'write-cached': {
      const wait = event.waitedUs > 0 ? `, after waiting ${formatDuration(event.waitedUs)} for room` : '';
      const saved =
        event.replacedSectors > 0
          ? ` That replaced ${formatSectors(event.replacedSectors)} of older data there, which will never have to be written.`
          : '';
      return ['dirty', `The drive took ${where(event)} into its write cache${wait}.${saved}`];
    }
    case 'destaged':
      return [
        'clean',
        `The drive moved ${formatSectors(event.sectors)} from its write cache to the platter in ${formatDuration(event.durationUs)}, ${WHY_DESTAGED[event.reason]}.`,
      ];
    case 'drive-flushed':
      return event.isIgnored
        ? [
            'destroyed',
            `The drive ignored a flush, so ${formatSectors(event.sectors)} is still only in its memory.`,
          ]
        : [
            'clean',
            `A flush made the drive write the ${formatSectors(event.sectors)} in its write cache, which took ${formatDuration(event.durationUs)}.`,
          ];
    case 'drive-cache-hit':
      return ['clean', `The drive answered a read of ${where(event)} from ${SOURCES[event.source]}.`];
    case 'write-cache-lost': {
      const lost = `The drive lost ${plural(event.writes, 'write')} (${formatSectors(event.sectors)}) that had not reached the platter.`;
      const torn = `One write was cut off part of the way through (torn): only its first ${formatSectors(event.tornSectors)} reached the platter.`;
      return [
        'destroyed',
        [event.writes > 0 ? lost : [], event.tornSectors > 0 ? torn : []].flat().join(' '),
      ];
    }
    case 'cleaning-paused':
      return [
        'sweep',
        `The drive cleaned band ${event.band} for ${formatDuration(event.durationUs)}, and has paused to let a waiting write through.`,
      ];
  }
}
