// What the platter says about the head's work, and its legend and table.

import { formatCount, formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import type { Errand, Motion } from '../../worker/platter/motion.ts';
import type { Surface } from '../../worker/platter/view.ts';
import type { Table } from '../shared/DataTable.tsx';
import type { LegendItem } from '../shared/Legend.tsx';
import { bandAt } from './focus.ts';
import type { Moment } from './moment.ts';

const CLEANING: Partial<Record<Errand, string>> = {
  read: 'The drive reads the band’s tracks into its buffer, because writing one would wipe the next.',
  merge: 'It fetches the new data, and puts that in place of the old in the buffer.',
  backup: 'It saves a copy of the buffer at the rim, in case the power fails.',
  rewrite: 'It writes the tracks back in order. Each wipes the next ones, but those are safe in the buffer.',
  gather: 'The cleaner reads the blocks that are still live into the buffer.',
  move: 'It appends them to another band, so that this one can be used again.',
};

function hostSentence(motion: Motion, { stage }: Moment, { rings }: Surface): string {
  const { kind, sectors, destroyedSectors, passed, band, from } = motion;
  const size = formatSectors(sectors);
  const isDone = stage === 'rest';
  if (destroyedSectors > 0 && (isDone || stage === 'transfer'))
    return `The write head is wider than a track. In writing ${size} it ${isDone ? 'has also wiped' : 'also wipes'} ${formatSectors(destroyedSectors)} of the next tracks.`;
  const verb = isDone
    ? kind === 'read'
      ? 'has read'
      : 'has written'
    : stage === 'transfer'
      ? `${kind}s`
      : `goes to ${kind}`;
  const isShingled = rings.findLast(({ firstTrack }) => firstTrack <= from)?.isShingled;
  const harm = isShingled
    ? ' No other data lay in its way.'
    : ' The tracks lie apart, so no other is touched.';
  const order = passed > 0 ? ` That goes before ${plural(passed, 'older command')}.` : '';
  const place = isShingled ? `in band ${formatCount(band)}` : `on track ${formatCount(Math.floor(from))}`;
  return `The head ${verb} ${size} ${place}.${order}${kind === 'write' && isDone ? harm : ''}`;
}

export function sentenceOf(surface: Surface, moment: Moment): string {
  const { motion, stage, timeUs } = moment;
  if (!motion) return `The head rests on track ${formatCount(Math.floor(moment.track))}.`;
  const { errand, round, home, kind } = motion;
  if (round && (moment.round || stage !== 'rest'))
    return `Cleaning band ${formatCount(round.band)}. ${CLEANING[errand] ?? ''}`;
  const before = surface.motions.findLast((each) => each.startUs <= timeUs && each.errand !== 'records');
  if (before?.round) {
    const { band, from, to, isMove } = before.round;
    return isMove
      ? `Band ${formatCount(band)} is empty, and can be written again.`
      : `The new data is at home in band ${formatCount(band)}. To put it there, the drive has written ${plural(to - from, 'whole track')} again.`;
  }
  if (errand === 'host') return hostSentence(motion, moment, surface);
  if (errand === 'records') return 'The head brings the records at the rim up to date.';
  if (kind === 'think' || !home) return 'The firmware notes where in the persistent cache the new data is.';
  return `Writing in band ${formatCount(home.band)} could wipe other data, so the new data ${stage === 'rest' ? 'waits in' : 'goes to'} the persistent cache at the rim.`;
}

/** The three parts of an access, each with the time that it takes. */
export function stagesOf({ kind, startUs, arrivedUs, beginUs, endUs }: Motion): Record<string, string> {
  return {
    seek: `seek ${formatDuration(arrivedUs - startUs)}`,
    wait: `wait for the sector ${formatDuration(beginUs - arrivedUs)}`,
    transfer: `${kind} ${formatDuration(endUs - beginUs)}`,
  };
}

/** Only what this disk can show, so that it does not change while the run plays. */
export function legendOf(
  { rings, cleans }: Surface,
  has: { queue: boolean; memory: boolean; damage: boolean },
): LegendItem[] {
  const hasCache = rings.some(({ role }) => role === 'cache');
  const items: [boolean, LegendItem][] = [
    [true, { label: 'data at home', colour: 'clean' }],
    [hasCache, { label: 'waits in the persistent cache', colour: 'dirty' }],
    [hasCache, { label: 'where it belongs', colour: 'dirty', shape: 'ring' }],
    [cleans, { label: 'no longer needed', colour: 'dead' }],
    [has.damage, { label: 'destroyed', colour: 'destroyed' }],
    [true, { label: 'empty', colour: 'empty' }],
    [rings[0].role === 'system', { label: 'records', colour: 'journal' }],
    [true, { label: 'the head’s last place of work', colour: 'ink', shape: 'ring' }],
    [has.queue, { label: 'queued: 1 came first', colour: 'ink', shape: 'numbered' }],
    [has.memory, { label: 'write in the drive’s memory', colour: 'dirty', shape: 'dot' }],
  ];
  return items.flatMap(([isShown, item]) => (isShown ? item : []));
}

export function platterTable({ rings, track, marks }: Surface, onPick?: (band: number) => void): Table {
  const percent = (share: number): string =>
    share > 0 && share < 0.005 ? 'under 1%' : `${Math.round(100 * share)}%`;
  const roles = { system: 'records', cache: 'persistent cache', data: 'data' };
  return {
    heads: ['Bands, from the rim', 'Use', 'At home', 'Waiting', 'Dead', 'Destroyed', 'Commands', 'Head'],
    rows: rings.map(({ firstBand, bands, role, live, cached, dead, destroyed }) => {
      const isHere = (place: number): boolean =>
        bandAt(rings, place) >= firstBand && bandAt(rings, place) < firstBand + bands;
      return [
        formatCount(firstBand) + (bands > 1 ? ` to ${formatCount(firstBand + bands - 1)}` : ''),
        roles[role],
        ...[live, cached, dead, destroyed].map(percent),
        marks.filter(({ at }) => isHere(at)).length,
        isHere(track) ? `on track ${formatCount(track)}` : '',
      ];
    }),
    onPick: onPick && ((row) => onPick(rings[row].firstBand)),
  };
}
