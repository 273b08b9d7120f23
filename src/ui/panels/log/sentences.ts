// The events that every system has, in plain sentences, each with the thing that it is about.
// A system's folder has the sentences for its own events.

import type { Route, SentRequest, SharedEvent } from '../../../core/base/events.ts';
import { formatCount, formatDuration, formatSectors, plural } from '../../../core/base/units.ts';
import { isManagement, nameOfRequest } from '../../../core/base/zone-commands.ts';
import type { EventOf } from '../../../core/run/events.ts';
import type { SimEvent } from '../../../core/systems.ts';
import type { Selection } from '../../../worker/inspect/selection.ts';
import type { Colour } from '../../shared/palette.ts';
import { driveSentenceOf } from './drive-sentences.ts';
import { cleaningSentence } from './narration.ts';

const ROUTES: Record<Route, string> = {
  direct: '',
  hit: ' was found in the cache (a hit) and',
  miss: ' missed the cache, went to the disk and',
  writeback: ' stayed in the cache and',
  writethrough: ' went to the cache and the disk, and',
  bypass: ' bypassed the cache and',
};

export function where({ sector, sectors }: { sector: number; sectors: number }): string {
  return `${formatSectors(sectors)} at sector ${formatCount(sector)}`;
}

/** Such as "A write of 4 KiB at sector 8". */
function subjectOf(request: Omit<SentRequest, 'route'>): string {
  const { zoneCommand, sector } = request;
  if (zoneCommand === 'reset-all') return 'A reset of all zones';
  if (isManagement(zoneCommand))
    return `A command to ${zoneCommand} the zone at sector ${formatCount(sector)}`;
  return `A ${nameOfRequest(request)} of ${where(request)}`;
}

export function requestSentence(event: EventOf<'request-done'>): string {
  const what = event.operation === 'flush' ? 'A flush' : subjectOf(event) + ROUTES[event.route];
  return `${what} took ${formatDuration(event.latencyUs)}.`;
}

/** A device's message without its error codes, as a clause to follow “because”. The console keeps the codes. */
export function causeIn(message: string): string {
  return message
    .replace(/[0-9A-F]{2}\/[0-9A-F]{2} [a-z ]+: /g, '')
    .replace(/^block \d+ of band/, 'its data in band')
    .replace(/^backing\d/, 'the disk $&')
    .replace(/^an injected fault$/, 'a fault was injected');
}

export function refusalSentence(event: EventOf<'refused'>): string {
  const what = event.sectors > 0 || event.zoneCommand ? subjectOf(event) : `A ${event.operation}`;
  return `${what} failed, because ${causeIn(event.message)}.`;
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
  return liveBlocks === 0
    ? 'None of its blocks was still needed, so nothing had to be copied.'
    : `Copying out what was still needed, ${formatCount(liveBlocks)} of its ${plural(blocks, 'block')}, took ${formatDuration(durationUs)}.`;
}

export function sharedSentenceOf(event: SharedEvent, steps: RecoverySteps = {}): Sentence {
  const { bucket, sector, band } = placesOf(event);
  switch (event.type) {
    case 'request-sent':
      return say('ink', sector, `${subjectOf(event)} is on its way.`);
    case 'request-done':
      return say('ink', sector, requestSentence(event));
    case 'mismatch':
      return say(
        'destroyed',
        sector,
        `A read of ${where(event)} returned the wrong data: it was not what had last been written there.`,
      );
    case 'bucket-invalidated': {
      const bump = `Its generation went from ${event.fromGen} to ${event.toGen}`;
      if (event.staleSectors === 0)
        return say(
          'incoming',
          bucket,
          `Bucket ${event.bucket}, which was empty, was taken for new data. ${bump}.`,
        );
      return say(
        'incoming',
        bucket,
        `Bucket ${event.bucket} was reused. ${bump}, which drops ${formatSectors(event.staleSectors)} of clean data from the cache.`,
      );
    }
    case 'policy-logged':
    case 'policy-paused':
      return say('link', null, `In ${event.hook}, it says: “${event.text}”`);
    case 'policy-overruled':
      return say('link', null, `Your policy’s ${event.hook} was overruled: ${event.text}.`);
    case 'allocator-stall':
      return say('destroyed', null, 'A write has to wait, because no bucket is free to take it.');
    case 'refused':
      return say('destroyed', sector, refusalSentence(event));
    case 'power-cut':
      return say('destroyed', null, 'The power was cut.');
    case 'recovery-step':
      return say('journal', null, `${recoveryStepOf(steps, event.phase)[0]}. ${event.found}`);
    case 'band-reclaimed':
      return say(
        'sweep',
        band,
        `Band ${event.band} was cleaned, and can be written again. ${copyingText(event)}`,
      );
    case 'tracks-destroyed':
      return say(
        'destroyed',
        band,
        `A write to band ${event.band} destroyed ${formatSectors(event.sectors)} on the following tracks, because the head writes wider than one track.`,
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
        `Zone ${event.zone} went from ${event.from} to ${event.to}${event.isForced ? ', because the drive can keep only so many zones open' : ''}.`,
      );
    case 'cleaning':
      return say('sweep', band, cleaningSentence(event));
    case 'band-cleaned':
      return say(
        'sweep',
        band,
        `Band ${event.band} ${event.reason === 'idle' ? 'was cleaned while the disk was idle' : 'had to be cleaned before more could be written'}. Merging in ${formatSectors(event.mergedSectors)} of new data meant rewriting ${formatSectors(event.rewrittenSectors)}, which took ${formatDuration(event.durationUs)}.`,
      );
    default: {
      const [colour, text] = driveSentenceOf(event);
      return say(colour, band, text);
    }
  }
}
