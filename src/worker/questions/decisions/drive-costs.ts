// What a drive's own decisions cost: a merge out of its persistent cache, the order of its queue, and a log's placement.

import { formatCount, formatDuration, formatSectors, plural } from '../../../core/base/units.ts';
import type { EventOf } from '../../../core/run/events.ts';
import { ratioText, times, type CostMeter, type CostMeters, type Measuring } from './meter.ts';

const BLOCK_SECTORS = 8;

/** The band's rewrite, the host's waiting meanwhile, and how soon the same band needs another. */
function mergeCost({ head, decided: { grounds }, disk, tell }: Measuring): CostMeter {
  const { world, stack } = head.simulation;
  const [band, startUs, firstRequest] = [grounds?.victims[0], world.clock.nowUs, head.played];
  const cleanings: (EventOf<'band-cleaned'> & { played: number })[] = [];
  const served: { fromUs: number; toUs: number }[] = [];
  const endUs = (): number => startUs + (cleanings.at(0)?.durationUs ?? Infinity);
  const waitsOf = (): number[] =>
    served
      .map(({ fromUs, toUs }) => Math.min(toUs, endUs()) - Math.max(fromUs, startUs))
      .filter((us) => us > 0);
  return {
    hear({ event, timeUs }) {
      if (
        event.type === 'band-cleaned' &&
        event.disk === disk &&
        event.band === band &&
        cleanings.length < 2
      ) {
        cleanings.push({ ...event, played: head.played });
        tell({ event, ...(cleanings.length === 2 && { heading: 'The same band again' }) });
      }
      if (event.type !== 'request-done' || event.route === 'hit' || event.route === 'writeback') return;
      const fromUs = event.earlier?.startUs ?? timeUs;
      if (fromUs < endUs() && (event.volume === disk || stack.disks.length === 0))
        served.push({ fromUs, toUs: fromUs + event.latencyUs });
    },
    isDone: () => cleanings.length === 2,
    figures: () =>
      cleanings.slice(0, 1).flatMap(({ rewrittenSectors, mergedSectors }) => [
        ['rewritten for each byte', `${ratioText(rewrittenSectors / mergedSectors)} bytes`],
        ['of the host’s waiting', formatDuration(waitsOf().reduce((a, b) => a + b, 0))],
      ]),
    summary(span) {
      if (cleanings.length === 0) return [`The band’s rewrite did not end ${span}.`];
      const [{ rewrittenSectors, mergedSectors, durationUs }, again] = [cleanings[0], cleanings.at(1)];
      const most = (grounds?.candidates ?? []).reduce((max, { facts }) => Math.max(max, facts.staged), 0);
      const own = grounds?.candidates.find(({ id }) => id === band)?.facts.staged ?? 0;
      const waits = waitsOf();
      return [
        `Cost: the drive rewrote ${formatSectors(rewrittenSectors)} in ${formatDuration(durationUs)}, to merge ${formatSectors(mergedSectors)}. ` +
          (most > own
            ? `The fullest candidate had ${formatSectors(most * BLOCK_SECTORS)} waiting.`
            : 'No candidate had more waiting.'),
        waits.length > 0
          ? `Meanwhile ${plural(waits.length, 'request')} of the host’s needed this disk, and spent ${formatDuration(waits.reduce((a, b) => a + b))} on it in all.`
          : 'No request of the host’s needed this disk meanwhile.',
        again
          ? `The same band was rewritten again ${plural(again.played - firstRequest, 'request')} later.`
          : `The band was not rewritten again ${span}.`,
      ];
    },
    leavesOut:
      'the safety copy that the drive writes before it rewrites a band, and what another band would have cost. Part of the host’s time would have been needed anyway',
  };
}

/** The head's way to the command, and the further waiting of the older commands that it passed. */
function scheduleCost({ head, decided: { grounds }, disk, tell }: Measuring): CostMeter {
  const { candidates = [], victims: [taken] = [] } = grounds ?? {};
  const passed = candidates.filter(({ id }) => id < taken).map(({ facts }) => facts);
  const [waiting, startUs] = [[...passed], head.simulation.world.clock.nowUs];
  const delays: number[] = [];
  const reachUs = candidates.find(({ id }) => id === taken)?.facts.reachUs ?? 0;
  let hasStarted = false;
  return {
    hear({ event }) {
      if (event.type !== 'command-started' || event.disk !== disk) return;
      const at = hasStarted ? waiting.findIndex(({ sector }) => sector === event.sector) : -1;
      if (at >= 0) delays.push(event.waitedUs - waiting.splice(at, 1)[0].waitedUs);
      if (at >= 0 || !hasStarted)
        tell({ event, ...(delays.length === 1 && { heading: 'The commands that it passed' }) });
      hasStarted = true;
    },
    isDone: () => (hasStarted || head.simulation.world.clock.nowUs > startUs) && waiting.length === 0,
    figures: () => [
      ['to reach it', formatDuration(reachUs)],
      ['older commands passed', formatCount(passed.length)],
    ],
    summary(span) {
      const leastUs = Math.min(...candidates.map(({ facts }) => facts.reachUs));
      const later = delays.length > 1 ? 'They then waited up to' : 'It then waited';
      return [
        `Cost: the head needed ${formatDuration(reachUs)} to reach it. ` +
          (leastUs < reachUs
            ? `The nearest command was ${formatDuration(leastUs)} away.`
            : 'No command was nearer.'),
        passed.length === 0
          ? 'It was the oldest that could be served, so it passed none.'
          : `It passed ${plural(passed.length, 'older command')}.` +
            (delays.length > 0 ? ` ${later} ${formatDuration(Math.max(...delays))} more.` : '') +
            (waiting.length > 0 ? ` ${formatCount(waiting.length)} had not started ${span}.` : ''),
      ];
    },
    leavesOut:
      'how this choice moved the head for the next one. The older commands’ waiting also comes from the choices that followed',
  };
}

/** A placement is good if the block dies before its band is cleaned. */
function placeCost({ head, decided: { grounds }, disk, tell }: Measuring): CostMeter {
  const [block, firstRequest] = [grounds?.facts.number, head.played];
  let [moves, diedAt, isBeingMoved] = [0, -1, false];
  return {
    note(detail) {
      if (detail.type !== 'placed' || detail.block !== block || (detail.disk ?? 0) !== disk || diedAt >= 0)
        return;
      if (detail.byCleaner) [moves, isBeingMoved] = [moves + 1, true];
      else diedAt = head.played;
      tell({
        text: detail.byCleaner
          ? `The cleaner copied it to stream ${detail.stream}.`
          : `The host wrote it again, to stream ${detail.stream}, so this copy died.`,
      });
    },
    hear({ event }) {
      if (event.type !== 'band-reclaimed' || !isBeingMoved) return;
      isBeingMoved = false;
      tell({ event });
    },
    isDone: () => diedAt >= 0,
    figures: () => copiesFigures(moves, diedAt < 0 ? null : diedAt - firstRequest),
    summary: (span) => [
      copiesSentence('the cleaner', moves, diedAt < 0 ? null : diedAt - firstRequest, span),
    ],
    leavesOut:
      'its effect on the other blocks of its band, which is cleaned sooner or later because of it. A discard of it is not seen',
  };
}

/** `lifetime` is in requests, and null if the data is still live. */
export function copiesSentence(mover: string, copies: number, lifetime: number | null, span: string): string {
  const copied = copies > 0 ? `${mover} copied it ${times(copies)}` : `${mover} never copied it`;
  return lifetime === null
    ? `Cost: ${copied} ${span}, and the host did not write it again.`
    : `Cost: ${copied} before the host wrote it again, ${plural(lifetime, 'request')} later.`;
}

export function copiesFigures(copies: number, lifetime: number | null): ReturnType<CostMeter['figures']> {
  return [
    ['copies in cleaning', formatCount(copies)],
    ['requests until it died', lifetime === null ? 'still live' : formatCount(lifetime)],
  ];
}

export const DRIVE_METERS: CostMeters = { merge: mergeCost, schedule: scheduleCost, place: placeCost };
