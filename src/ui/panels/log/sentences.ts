// The events that every system has, in plain sentences, each with the thing that it is about.
// A system's folder has the sentences for its own events.

import type { Route, SharedEvent } from '../../../core/base/events.ts';
import { formatCount, formatDuration, formatSectors, plural } from '../../../core/base/units.ts';
import type { EventOf } from '../../../core/run/events.ts';
import type { SimEvent } from '../../../core/systems.ts';
import type { Selection } from '../../../worker/inspect/selection.ts';
import type { Colour } from '../../shared/palette.ts';
import { driveSentenceOf } from './drive-sentences.ts';

const ROUTES: Record<Route, string> = {
  direct: '',
  hit: ' was a hit and',
  miss: ' missed, went to the disk and',
  writeback: ' stayed in the cache and',
  writethrough: ' went to the cache and the disk, and',
  bypass: ' bypassed the cache and',
};

export function where({ sector, sectors }: { sector: number; sectors: number }): string {
  return `${formatSectors(sectors)} at sector ${formatCount(sector)}`;
}

export function requestSentence(event: EventOf<'request-done'>): string {
  const what =
    event.operation === 'flush' ? 'A flush' : `A ${event.operation} of ${where(event)}${ROUTES[event.route]}`;
  return `${what} took ${formatDuration(event.latencyUs)}.`;
}

export interface Sentence {
  text: string;
  colour: Colour;
  about: Selection | null;
}

export function say(colour: Colour, about: Selection | null, text: string): Sentence {
  return { text, colour, about };
}

/** Each step of a recovery, and what it is for. */
export type RecoverySteps<Phase extends string = string> = Record<Phase, [title: string, purpose: string]>;

export function recoveryStepOf(steps: Partial<RecoverySteps>, phase: string): RecoverySteps[string] {
  return steps[phase] ?? [phase, ''];
}

/** The places that an event names. */
export function placesOf(event: SimEvent): Record<'bucket' | 'sector' | 'band', Selection | null> {
  return {
    bucket: 'bucket' in event ? { kind: 'bucket', bucket: event.bucket } : null,
    sector:
      'sector' in event && 'volume' in event
        ? { kind: 'sector', volume: event.volume, sector: event.sector }
        : null,
    band: 'band' in event ? { kind: 'band', disk: event.disk, band: event.band } : null,
  };
}

export function copyingText({ liveBlocks, blocks, durationUs }: EventOf<'band-reclaimed'>): string {
  return `${liveBlocks} of its ${plural(blocks, 'block')} were live, and were copied in ${formatDuration(durationUs)}`;
}

export function sharedSentenceOf(event: SharedEvent, steps: RecoverySteps = {}): Sentence {
  const { bucket, sector, band } = placesOf(event);
  switch (event.type) {
    case 'request-sent':
      return say('ink', sector, `A ${event.operation} of ${where(event)} is on its way.`);
    case 'request-done':
      return say('ink', sector, requestSentence(event));
    case 'mismatch':
      return say('destroyed', sector, `A read of ${where(event)} did not return the latest write.`);
    case 'bucket-invalidated': {
      const bump = `generation ${event.fromGen} to ${event.toGen}`;
      if (event.staleSectors === 0)
        return say('incoming', bucket, `Empty bucket ${event.bucket} taken: ${bump}.`);
      return say(
        'incoming',
        bucket,
        `Bucket ${event.bucket} reused: ${bump}, so ${formatSectors(event.staleSectors)} of clean data went stale.`,
      );
    }
    case 'policy-logged':
    case 'policy-paused':
    case 'policy-overruled':
      return say('sweep', null, `${event.hook}: ${event.text}`);
    case 'allocator-stall':
      return say('destroyed', null, 'A write waits, because no bucket is free.');
    case 'refused':
      return say(
        'destroyed',
        sector,
        `A ${event.operation}${event.sectors > 0 ? ` of ${where(event)}` : ''} failed. ${event.message}.`,
      );
    case 'power-cut':
      return say('destroyed', null, 'The power was cut.');
    case 'recovery-step':
      return say('journal', null, `${recoveryStepOf(steps, event.phase)[0]}. ${event.found}`);
    case 'band-reclaimed':
      return say('sweep', band, `Band ${event.band} cleaned: ${copyingText(event)}.`);
    case 'tracks-destroyed':
      return say(
        'destroyed',
        band,
        `A write to band ${event.band} destroyed ${formatSectors(event.sectors)} on the tracks after it.`,
      );
    case 'zone-appended':
      return say(
        'clean',
        band,
        `The host appended ${formatSectors(event.sectors)} to zone ${event.zone}. The drive put it at the write pointer, and answered with that place: sector ${formatCount(event.sector)}.`,
      );
    case 'zone-changed':
      return say(
        'ink',
        band,
        `Zone ${event.zone} went from ${event.from} to ${event.to}${event.isForced ? ', to stay within the open limit' : ''}.`,
      );
    case 'cleaning':
      return say('sweep', band, `Cleaning band ${event.band}: ${event.phase}.`);
    case 'band-cleaned':
      return say(
        'sweep',
        band,
        `Band ${event.band} cleaned ${event.reason === 'idle' ? 'while idle' : 'by force'}: ${formatSectors(event.rewrittenSectors)} rewritten for ${formatSectors(event.mergedSectors)} of new data, in ${formatDuration(event.durationUs)}.`,
      );
    default: {
      const [colour, text] = driveSentenceOf(event);
      return say(colour, band, text);
    }
  }
}
