// What a system adds to the debugger's answers. Where it adds nothing, the answer is that for disks with nothing on them.

import type { Detail } from '../../core/base/details.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Guide } from '../follow/guide.ts';
import type { Selection } from '../inspect/selection.ts';
import type { CostMeters } from '../questions/decisions/meter.ts';
import type { Answer, Happening, Search, VictimQuestion } from '../questions/question.ts';

/** Finds one sector's data, and puts that in words. A `Place` is plain data of the system's choice. */
export interface SectorLocator<Built extends Stack, Place> {
  /** The place of a sector whose volume does not exist yet. */
  nowhere: Place;
  /** `write` is the number of the write that the sector should hold. */
  find(stack: Built, volume: number, sector: number, write: number): Place;
  /** A phrase for each copy, to follow "It is". */
  describe(place: Place): string[];
  /** Why the same data is in another place now. Null if it is not. */
  causeOf(before: Place, now: Place): string | null;
  /** What the sentence on a change links to. */
  linkOf(before: Place, now: Place, volume: number): Selection | null;
  /** Whether this change leaves the data at rest, so that a request's data need not be followed further. */
  hasSettled?(before: Place, now: Place): boolean;
}

/** Watches for the later events that finish a request's work, such as the writing of its metadata. */
export interface FollowUp {
  /** Whether this is one of them. */
  hear(event: SimEvent): boolean;
  isFinished(): boolean;
}

/** A system's own steps in the journey of one request. */
export interface RequestSteps {
  /** What is said first, given all the events of the request. */
  opening(events: SimEvent[]): Happening[];
  happeningsOf(detail: Detail): Happening[];
  followUp(details: Detail[]): FollowUp;
}

/** What taking a victim cost. It yields how far it has come, from 0 to 1. */
export type CostSearch = Generator<number, Pick<Answer, 'summary' | 'chapters'>>;

export interface SystemQuestions<Built extends Stack> {
  sectors: SectorLocator<Built, unknown>;
  request?: RequestSteps;
  /** Fetches the code that tells a request's trip, for its picture. */
  loadGuide?(): Promise<Guide<Built>>;
  /** Fetches the code that measures what its own decisions cost. */
  loadMeters?(): Promise<CostMeters>;
  bucketLife?(timeline: Timeline<unknown>, bucket: number): Search;
  bandLife?(timeline: Timeline<unknown>, disk: number, band: number): Search;
  /** For a title, where "band 12" would not do. */
  victimName?(question: VictimQuestion): string;
  /** How a victim can be taken without a policy. */
  unchosenVictim?: string;
  /** It is called at the event itself. The search that it returns is run once that move has ended. */
  bucketCost?(head: Playhead, event: EventOf<'bucket-invalidated'>): CostSearch;
}
