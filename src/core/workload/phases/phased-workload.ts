// Plays phases. Of a phase's streams, the one that is ready first sends next; the next phase starts when
// all that they sent is complete.

import { SECTOR_BYTES } from '../../base/units.ts';
import { NEVER } from '../../base/world.ts';
import type { PhaseCursor, WorkloadCursor } from '../cursor.ts';
import type { Io, Workload } from '../workload.ts';
import { regionOf, type Phase } from './phases.ts';
import { startStream, StreamCopy } from './stream.ts';
import { Turns } from './turns.ts';
import type { DiskZonesAt } from './zone-view.ts';

export function createPhasedWorkload(
  phases: Phase[],
  volumeSectors: number[],
  zonesAt: DiskZonesAt,
): Workload {
  const copies = phases.map(({ streams }) =>
    streams.flatMap((stream, i) =>
      Array.from({ length: stream.copies }, (_, copy) => {
        const region = regionOf(stream, copy, volumeSectors[stream.volume] * SECTOR_BYTES);
        return new StreamCopy(stream, i + 1, region, zonesAt);
      }),
    ),
  );
  const turns = copies.map((each) => new Turns(each));

  function begin({ random }: WorkloadCursor, index: number, afterUs: number): PhaseCursor {
    const startUs = afterUs + phases[index].idle_time;
    const streams = copies[index].map(({ settings }) => startStream(settings, startUs, random));
    return { index, streams, sender: -1, endUs: startUs };
  }

  function next(cursor: WorkloadCursor, lastEndUs: number): Io | null {
    const phase = (cursor.phase ??= begin(cursor, 0, 0));
    if (phase.sender >= 0) {
      copies[phase.index][phase.sender].complete(phase.streams[phase.sender], lastEndUs, cursor);
      turns[phase.index].noteSent(phase.streams, phase.sender);
      if (lastEndUs < NEVER) phase.endUs = Math.max(phase.endUs, lastEndUs);
    }
    return offer(cursor, phase);
  }

  function release({ phase }: WorkloadCursor, task: number, endUs: number): void {
    if (!phase) return;
    copies[phase.index][task].release(phase.streams[task], endUs);
    phase.endUs = Math.max(phase.endUs, endUs);
  }

  function reconsider(cursor: WorkloadCursor, unsent: Io | null): Io | null {
    const { phase } = cursor;
    if (!phase) return unsent;
    if (unsent) {
      copies[phase.index][phase.sender].hold(phase.streams[phase.sender], unsent);
      cursor.index--;
    }
    return offer(cursor, phase);
  }

  function offer(cursor: WorkloadCursor, phase: PhaseCursor): Io | null {
    for (;;) {
      const { index, streams } = phase;
      const sender = (phase.sender = turns[index].firstReady(streams));
      if (sender >= 0) {
        const io = copies[index][sender].send(streams[sender], sender, cursor);
        if (io) return (cursor.index++, io);
        phase.endUs = Math.max(phase.endUs, streams[sender].drainedUs);
      } else if (
        index + 1 === phases.length ||
        copies[index].some((copy, i) => copy.hasUntimed(streams[i]))
      ) {
        return null;
      } else phase = cursor.phase = begin(cursor, index + 1, phase.endUs);
    }
  }

  const requests = copies
    .flat()
    .reduce((sum, copy) => sum + (copy.settings.ends_phase ? NaN : (copy.requests.count ?? NaN)), 0);
  return { requests: Number.isNaN(requests) ? null : requests, isSelfPaced: true, next, release, reconsider };
}
