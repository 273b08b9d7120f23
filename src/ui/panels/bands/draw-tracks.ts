// One band close up. Each track is drawn as wide as the head wrote it, and the next is laid over it like a
// shingle. A write head, placed on one track, shows which others it would destroy.

import { plural } from '../../../core/base/units.ts';
import type { EventOf } from '../../../core/run/events.ts';
import { SPOT_USES, type BandDetail, type SpotUse } from '../../../worker/views/band-detail.ts';
import { font, type Surface } from '../../shared/Canvas.tsx';
import type { Colour } from '../../shared/palette.ts';
import { firstThatFits } from './cell-words.ts';
import { hatch } from './draw-zones.ts';

const COLOURS: Record<SpotUse, Colour> = {
  live: 'clean',
  cached: 'dirty',
  dead: 'dead',
  selected: 'btree',
  destroyed: 'destroyed',
};
const TOP = 16;

export interface Cleaning {
  event: EventOf<'cleaning'>;
  progress: number;
}

/** During a rewrite, the waiting blocks that the head has passed are at home. */
function blockUseAt(detail: BandDetail, spot: number, cleaning: Cleaning | null): SpotUse | undefined {
  const use = SPOT_USES[detail.spots[spot] - 1];
  if (use !== 'cached' || !cleaning) return use;
  const { phase, firstTrack, endTrack } = cleaning.event;
  const rewrittenTracks =
    firstTrack + (phase === 'rewrite' ? (endTrack - firstTrack) * cleaning.progress : 0);
  return spot / detail.spotsPerTrack < rewrittenTracks ? 'live' : use;
}

export function drawTracks(
  surface: Surface,
  detail: BandDetail,
  cleaning: Cleaning | null,
  name: string,
): void {
  const { pen, palette, width, height } = surface;
  const { tracks, overlapTracks, spotsPerTrack } = detail;
  const pitch = Math.min(height - TOP - (overlapTracks > 0 ? 14 : 1), width) / (tracks + overlapTracks);
  const slant = overlapTracks > 0 ? Math.min(Math.max(4, pitch / 3), Math.max(30, width / 5) / tracks) : 0;
  const length = width - slant * (tracks - 1) - 1;
  const spotWidth = length / spotsPerTrack;
  const trackHeight = overlapTracks > 0 ? pitch * (1 + overlapTracks) : pitch * 0.75;
  pen.font = font(11);
  pen.fillStyle = palette.muted;
  const titles = [overlapTracks > 0 ? ' overlapping' : ' separate', ''].map(
    (kind) => `${name} ${detail.band}: ${tracks}${kind} tracks`,
  );
  pen.fillText(firstThatFits(pen, titles, width) || titles[1], 0, 10, width);

  const unusable = new Path2D();
  for (let track = 0; track < tracks; track++) {
    const [x, y] = [track * slant + 0.5, TOP + track * pitch];
    pen.fillStyle = palette.empty;
    pen.fillRect(x, y, length, trackHeight);
    for (let spot = 0; spot < spotsPerTrack; spot++) {
      const use = blockUseAt(detail, track * spotsPerTrack + spot, cleaning);
      if (!use) continue;
      pen.fillStyle = palette[COLOURS[use]];
      pen.fillRect(x + spot * spotWidth, y, spotWidth + 0.4, trackHeight);
    }
    const usable = Math.max(0, (detail.capacity ?? Infinity) - track) * length;
    if (usable < length)
      unusable.rect(x + usable, y, length - usable, track === tracks - 1 ? trackHeight : pitch);
    const isLarge = pitch > 30;
    pen.strokeStyle = isLarge ? palette.ink : palette.muted;
    pen.lineWidth = isLarge ? 1.5 : Math.min(0.8, pitch / 6);
    pen.strokeRect(x, y, length, trackHeight);
    if (!isLarge) continue;
    pen.fillStyle = palette.panel;
    pen.fillRect(x + 6, y + 6, 52, 18);
    pen.fillStyle = palette.ink;
    pen.fillText(`track ${track + 1}`, x + 12, y + 19);
  }

  if (detail.capacity !== null) hatch(surface, unusable);
  if (overlapTracks === 0) return;
  pen.fillStyle = palette.muted;
  const warnings = ['the next ', ''].map(
    (which) => `A write destroys ${which}${plural(overlapTracks, 'track')}`,
  );
  pen.fillText(
    firstThatFits(pen, warnings, width) || warnings[1],
    0,
    TOP + pitch * (tracks + overlapTracks) + 11,
    width,
  );
  const { event, progress = 0 } = cleaning ?? {};
  const isOnBand = event?.phase === 'read' || event?.phase === 'rewrite' || event?.phase === 'gather';
  if (event && !isOnBand) return;
  const at = Math.min(
    event
      ? event.firstTrack + (event.endTrack - event.firstTrack) * Math.min(1, progress)
      : detail.writePointer,
    tracks - 1e-6,
  );
  const x = Math.floor(at) * slant + (at % 1) * length;
  // The read head is one track wide, and the write head covers the next ones too.
  const headHeight = event && event.phase !== 'rewrite' ? pitch : trackHeight;
  pen.fillStyle = event ? palette.sweep : palette.ink;
  pen.strokeStyle = palette.ink;
  pen.lineWidth = 1;
  const headWidth = event ? 9 : 2;
  const box = [
    Math.min(Math.max(0.5, x - headWidth / 2), width - headWidth - 1),
    TOP + Math.floor(at) * pitch,
    headWidth,
    headHeight,
  ] as const;
  pen.fillRect(...box);
  if (event) pen.strokeRect(...box);
}
