// What a round of writeback cost: the drive's work for its data, and how much of that the host soon made useless.

import { createExtentMap, eraseExtents, putExtent, type ExtentMap } from '../../core/base/extent-map.ts';
import { formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import { bcacheOf } from '../../core/bcache/stack.ts';
import { sentRequestOf, type EventOf } from '../../core/run/events.ts';
import { ratioText, type CostMeter, type Measuring } from '../questions/decisions/meter.ts';

interface Piece {
  sector: number;
  sectors: number;
}

export function extentsOf(ranges: Piece[]): ExtentMap {
  const map = createExtentMap();
  for (const { sector, sectors } of ranges) putExtent(map, sector, sector + sectors, 0, 0);
  return map;
}

/** Takes a piece out of a map, and returns how many of its sectors were there. */
export function takeOut(map: ExtentMap, { sector, sectors }: Piece): number {
  let found = 0;
  eraseExtents(map, sector, sector + sectors, (start, end) => void (found += end - start));
  return found;
}

export function writebackCost({ head, decided: { ranges, volume = 0 }, tell }: Measuring): CostMeter {
  const { simulation } = head;
  const { dataOffset } = bcacheOf(simulation).devices[volume].state.superblock;
  const [unwritten, current, startUs] = [extentsOf(ranges), extentsOf(ranges), simulation.world.clock.nowUs];
  /** For each band, the round's pieces that wait for it in the drive's persistent cache. */
  const staged = new Map<number, Piece[]>();
  const sums = { written: 0, writtenUs: 0, again: 0, rewrites: 0, rewritten: 0, share: 0, shareUs: 0 };
  let isWriting = true;
  const isStaged = ({ sector }: Piece): boolean =>
    simulation.stack.disks[volume].stagedIn(dataOffset + sector) >= 0;
  const sizeOf = (pieces: Piece[]): number => pieces.reduce((sum, { sectors }) => sum + sectors, 0);
  const cleaned: EventOf<'band-cleaned'>[] = [];

  function arrive(piece: Piece, timeUs: number): void {
    const disk = simulation.stack.disks[volume];
    [sums.written, sums.writtenUs] = [sums.written + piece.sectors, timeUs - startUs];
    if (!isStaged(piece)) return;
    const band = disk.platter.geometry.bandOf(disk.homeOf(dataOffset + piece.sector));
    staged.set(band, [...(staged.get(band) ?? []), piece]);
  }

  /** A rewrite is shared out over all the data that it merged, by size. */
  function merge(event: EventOf<'band-cleaned'>): void {
    const pieces = staged.get(event.band) ?? [];
    const left = pieces.filter(isStaged);
    if (left.length === pieces.length) return;
    if (left.length > 0) staged.set(event.band, left);
    else staged.delete(event.band);
    const share = Math.min(1, (sizeOf(pieces) - sizeOf(left)) / event.mergedSectors);
    tell({ event, ...(sums.rewrites++ === 0 && { heading: 'The rewrites that its data was a part of' }) });
    sums.rewritten += event.rewrittenSectors;
    sums.share += share * event.rewrittenSectors;
    sums.shareUs += share * event.durationUs;
  }

  return {
    hear({ event, timeUs }) {
      if (event.type === 'band-cleaned' && event.disk === volume) cleaned.push(event);
      if (!('volume' in event) || event.volume !== volume) return;
      if (event.type === 'writeback-chosen') isWriting = false;
      if (event.type === 'written-back' && isWriting && takeOut(unwritten, event) > 0) arrive(event, timeUs);
      const sent = sentRequestOf(event);
      if (sent?.operation === 'write') sums.again += takeOut(current, sent);
    },
    look: () => cleaned.splice(0).forEach(merge),
    isDone: () => (!isWriting || unwritten.size === 0) && staged.size === 0 && current.size === 0,
    figures: () => [
      ['written back', formatSectors(sums.written)],
      ['share of rewrites', formatSectors(Math.round(sums.share))],
      ['written again', `${Math.round((100 * sums.again) / sizeOf(ranges))}%`],
    ],
    summary(span) {
      const { written, writtenUs, again, rewrites, rewritten, share, shareUs } = sums;
      const [taken, waiting] = [sizeOf(ranges), sizeOf([...staged.values()].flat())];
      if (written === 0)
        return [`Nothing of the ${formatSectors(taken)} that it took was written to the disk ${span}.`];
      return [
        `Cost: ${formatSectors(written)} went to the disk, over ${formatDuration(writtenUs)}.` +
          (rewrites > 0
            ? ` The drive later made ${plural(rewrites, 'rewrite')} of a band, ${formatSectors(rewritten)} in all, to merge it and other data.` +
              ` By size, this round’s share is ${formatSectors(Math.round(share))} and ${formatDuration(shareUs)}, or ${ratioText(share / (written - waiting))} bytes rewritten for each byte merged.`
            : '') +
          (waiting > 0
            ? ` ${formatSectors(waiting)} was still waiting in the drive’s persistent cache when the watching ended.`
            : '') +
          (rewrites + waiting === 0 ? ' None of it had to wait in a persistent cache.' : ''),
        again > 0
          ? `The host wrote ${Math.round((100 * again) / taken)}% of this data again ${span}. Had that part stayed dirty, one write to the disk would have done for both.`
          : `The host wrote none of this data again ${span}.`,
      ];
    },
    leavesOut:
      'the drive’s safety copies, a log’s later cleaning, the reads that waited behind these writes, and the worth of the room that it made in the cache',
  };
}
