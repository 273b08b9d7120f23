// Plays phases. Of a phase's streams, the one that is ready first sends next; the next phase starts when
// all that they sent is complete.

import { SECTOR_BYTES } from '../../base/units.ts';
import { NEVER } from '../../base/world.ts';
import type { PhaseCursor, WorkloadCursor } from '../cursor.ts';
import type { Io, Workload } from '../workload.ts';
import type { Phase } from './phases.ts';
import { startStream, StreamCopy } from './stream.ts';

export function createPhasedWorkload(phases: Phase[], volumeSectors: number[]): Workload {
  const copies = phases.map(({ streams }) =>
    streams.flatMap((stream) =>
      Array.from(
        { length: stream.copies },
        (_, copy) => new StreamCopy(stream, copy, volumeSectors[stream.volume] * SECTOR_BYTES),
      ),
    ),
  );

  function begin({ random }: WorkloadCursor, index: number, afterUs: number): PhaseCursor {
    const startUs = afterUs + phases[index].idle_time;
    const streams = copies[index].map(({ settings }) => startStream(settings, startUs, random));
    return { index, streams, sender: -1, endUs: startUs };
  }

  /** −1 once every stream that has a limit has reached it, and while no stream knows when it is ready. */
  function firstReady({ index, streams }: PhaseCursor): number {
    let [first, firstUs, goesOn] = [-1, Infinity, false];
    copies[index].forEach((copy, i) => {
      const readyUs = copy.readyUs(streams[i]);
      goesOn ||= copy.hasLimit && !copy.hasEnded(streams[i]);
      if (readyUs < firstUs) [first, firstUs] = [i, readyUs];
    });
    return goesOn ? first : -1;
  }

  function next(cursor: WorkloadCursor, lastEndUs: number): Io | null {
    const phase = (cursor.phase ??= begin(cursor, 0, 0));
    if (phase.sender >= 0) {
      copies[phase.index][phase.sender].complete(phase.streams[phase.sender], lastEndUs);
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
      const { operation, sector, sectors } = unsent;
      phase.streams[phase.sender].held = { operation, sector, sectors };
      cursor.index--;
    }
    return offer(cursor, phase);
  }

  function offer(cursor: WorkloadCursor, phase: PhaseCursor): Io | null {
    while ((phase.sender = firstReady(phase)) < 0) {
      const { index, streams } = phase;
      if (index + 1 === phases.length || copies[index].some((copy, i) => copy.hasUntimed(streams[i])))
        return null;
      phase = cursor.phase = begin(cursor, phase.index + 1, phase.endUs);
    }
    cursor.index++;
    return copies[phase.index][phase.sender].send(phase.streams[phase.sender], phase.sender);
  }

  const requests = copies.flat().reduce((sum, copy) => sum + (copy.requests ?? NaN), 0);
  return { requests: Number.isNaN(requests) ? null : requests, isSelfPaced: true, next, release, reconsider };
}
