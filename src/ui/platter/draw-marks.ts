// What is marked on the platter: the commands that wait, the one that the head is on, and the names of the parts.

import { clamp, formatCount } from '../../core/base/units.ts';
import type { Mark } from '../../worker/platter/view.ts';
import { NAMES_WIDTH } from './layout.ts';
import { CASE, TURN, type Disc, type PlacedRing, type Spot } from './disc.ts';
import { fractionOf, reachedBy, type Moment } from './moment.ts';
import { circleOf, faded, fill, label, stroke, type Sheet } from './pen.ts';

/** Smaller marks have no room for their numbers. */
const NUMBERED = 7;

function drawBadge(
  sheet: Sheet,
  spot: Spot,
  size: number,
  text: string,
  kind: Mark['kind'] | 'served',
): void {
  const badge = circleOf(spot, size);
  stroke(sheet, badge, kind === 'write' ? 'dirty' : 'ink', size < NUMBERED ? 1.5 : 3);
  fill(sheet, badge, kind === 'served' ? 'ink' : 'panel');
  if (size >= NUMBERED)
    label(sheet, text, spot, { align: 'center', size: 10, colour: kind === 'served' ? 'panel' : 'ink' });
}

/** The commands are numbered in the order in which they came, so one sees when the head takes them in another. */
export function drawQueue(sheet: Sheet, disc: Disc, marks: Mark[], { motion, stage }: Moment): void {
  const size = clamp(disc.radius / 26, 1.6, 8);
  const commands = marks.filter(({ kind }) => kind !== 'held');
  const served = stage !== 'rest' && motion?.errand === 'host' && commands.length > 0 ? motion : null;
  for (const { kind, at } of marks) {
    if (kind !== 'held') continue;
    fill(sheet, circleOf(disc.spotOf(at), size / 2 + 1), 'panel');
    fill(sheet, circleOf(disc.spotOf(at), size / 2), 'dirty');
  }
  commands.forEach(({ kind, at }, i) =>
    drawBadge(sheet, disc.spotOf(at), size, String(i + (served && i >= served.passed ? 2 : 1)), kind),
  );
  if (served) drawBadge(sheet, disc.spotOf(served.from), size + 1, String(served.passed + 1), 'served');
}

/** The track that the head is bound for, the way that its sector has still to come, and a ring round that sector. */
export function drawErrand(sheet: Sheet, disc: Disc, { motion, stage, timeUs }: Moment): void {
  if (!motion || motion.kind === 'think') return;
  const { from, to, destroyedSectors } = motion;
  const size = clamp(disc.radius / 15, 4, 17);
  const distance = disc.radiusOf(Math.floor(from));
  const arcOf = (radius: number, start: number, end: number): Path2D => {
    const path = new Path2D();
    path.arc(disc.x, disc.y, radius, start, end);
    return path;
  };
  const under = disc.headAngle(distance);
  if (stage === 'seek') faded(sheet, 0.6, () => stroke(sheet, circleOf(disc, distance), 'ink', 1, [2, 5]));
  if (stage === 'wait')
    stroke(sheet, arcOf(distance, under, under + TURN * fractionOf(from - disc.turn)), 'ink', 1.5, [2, 5]);
  if (stage === 'transfer' && to - from > 0.2) {
    const reached = reachedBy(motion, timeUs);
    const radius = disc.radiusOf(Math.floor(Math.min(reached, to - 1e-6)));
    const head = disc.headAngle(radius);
    stroke(
      sheet,
      arcOf(radius, head - TURN * Math.min(0.2, reached - from), head),
      motion.round ? 'sweep' : 'ink',
      2,
    );
  } else if (stage !== 'rest' || (to - from <= 0.6 && motion.errand !== 'records')) {
    const spot = disc.spotOf(
      to - from > 0.2 && stage !== 'rest' ? from : Math.floor(from) + fractionOf((from + to) / 2),
    );
    stroke(sheet, circleOf(spot, size), stage === 'rest' && destroyedSectors > 0 ? 'destroyed' : 'ink', 1.5);
  }
}

function nameOf(rings: PlacedRing[]): string {
  const [{ role }] = rings;
  const bands = rings.reduce((sum, ring) => sum + ring.bands, 0);
  if (role !== 'data') return role === 'cache' ? 'persistent cache' : 'records';
  const hasBands = rings.some((ring) => ring.isShingled);
  const tracks = rings.reduce((sum, ring) => sum + ring.tracks, 0);
  if (bands === rings.length) return hasBands ? 'a band of tracks' : 'tracks';
  return hasBands ? `${formatCount(bands)} bands in ${rings.length} rings` : `${formatCount(tracks)} tracks`;
}

/** They stand beside the case, if there is room: the rings' on the left, and the arm's on the right. */
export function drawNames(sheet: Sheet, disc: Disc, head: Spot | null): void {
  const { rings, radius } = disc;
  const right = disc.x - CASE.left * radius - 12;
  if (right < NAMES_WIDTH - 20) return;
  const names = (['system', 'cache', 'data'] as const).flatMap((role): [string, number][] => {
    const own = rings.filter((ring) => ring.role === role);
    const ring = own.at(role === 'data' ? Math.floor((own.length - 1) / 3) : 0);
    return ring ? [[nameOf(own), (ring.outer + ring.inner) / 2]] : [];
  });
  const gapped = rings.findLast(
    ({ role, isShingled, bands }, i) => role === 'data' && isShingled && bands === 1 && i < rings.length - 2,
  );
  if (gapped) names.push(['guard gap', (gapped.inner + gapped.end) / 2]);
  names.forEach(([text, distance], i) => {
    const y = disc.y + (i - names.length + 1.5) * radius * 0.17;
    const x = disc.x - Math.sqrt(Math.max(0, distance ** 2 - (y - disc.y) ** 2));
    stroke(sheet, new Path2D(`M${right + 5},${y}H${x}`), 'ink', 0.8);
    fill(sheet, circleOf({ x, y }, 2.2), 'ink');
    label(sheet, text, { x: right, y }, { align: 'right', size: 13, room: right - 2 });
  });
  const left = disc.x + CASE.right * radius + 12;
  for (const [text, spot] of Object.entries({ head, arm: disc.pivot })) {
    if (!spot) continue;
    stroke(sheet, new Path2D(`M${spot.x},${spot.y}H${left - 5}`), 'ink', 0.8);
    label(sheet, text, { x: left, y: spot.y }, { size: 13 });
  }
}
