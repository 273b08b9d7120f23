// Where the jobs' files lie. A device, or a file without a size, is a volume. All other files lie side by side
// on one volume, in the order in which they are first named.

import { InputError } from '../../base/errors.ts';
import { KIB, MIB, roundUp } from '../../base/units.ts';
import { MAX_VOLUMES } from '../limits.ts';
import { isDevice, type JobFiles } from './job-extent.ts';

export interface FileUse extends JobFiles {
  copies: number;
  /** Null if each file is as large as its volume. */
  bytes: number | null;
  /** Each file starts at a multiple of this. */
  zoneBytes: number;
}

export interface Home {
  volume: number;
  start: number;
  /** From one file to the next, or 0 if each is a volume; and from one copy's files to the next's. */
  spacing: number;
  copySpacing: number;
  /** Its devices are not volumes that follow one another. */
  isScattered: boolean;
}

/** Files that some job uses together. They lie at equal distances. */
interface FileSet {
  count: number;
  copies: number;
  bytes: number;
  zoneBytes: number;
}

const BLOCK_BYTES = 4 * KIB;

export function layOut(uses: FileUse[]): Home[] {
  const volumeNames = new Set(
    uses.filter((use) => use.bytes === null || isDevice(use.names[0])).flatMap((use) => use.names),
  );
  const volumes = [...new Set(uses.flatMap(({ names }) => (volumeNames.has(names[0]) ? names : [null])))];
  if (volumes.length > MAX_VOLUMES)
    throw new InputError(`its jobs use ${volumes.length} devices, and at most ${MAX_VOLUMES} can be played`);

  const members = new Map<string, { set: FileSet; index: number }>();
  for (const { names, count, copies, bytes, zoneBytes, isPrivate } of uses) {
    if (volumeNames.has(names[0])) continue;
    const { set, index } = members.get(names[0]) ?? {
      set: { count: 0, copies: 1, bytes: 0, zoneBytes: 0 },
      index: 0,
    };
    names.forEach((name, i) => members.has(name) || members.set(name, { set, index: index + i }));
    set.count = Math.max(set.count, index + count);
    set.copies = Math.max(set.copies, isPrivate ? copies : 1);
    set.bytes = Math.max(set.bytes, bytes ?? 0);
    set.zoneBytes = Math.max(set.zoneBytes, zoneBytes);
  }

  const places = new Map<FileSet, { start: number; spacing: number; copySpacing: number }>();
  let end = 0;
  for (const { set } of members.values()) {
    if (places.has(set)) continue;
    const spacing = roundUp(set.bytes, set.zoneBytes || BLOCK_BYTES);
    const [start, copySpacing] = [end, spacing * set.count].map((bytes) =>
      roundUp(bytes, set.zoneBytes || MIB),
    );
    places.set(set, { start, spacing, copySpacing });
    end = start + copySpacing * set.copies;
  }

  return uses.map(({ names, isPrivate }) => {
    const member = members.get(names[0]);
    const place = member && places.get(member.set);
    const volume = volumes.indexOf(place ? null : names[0]);
    if (!place)
      return {
        volume,
        start: 0,
        spacing: 0,
        copySpacing: 0,
        isScattered: names.some((name, i) => volumes[volume + i] !== name),
      };
    const { start, spacing, copySpacing } = place;
    return {
      volume,
      start: start + member.index * spacing,
      spacing,
      copySpacing: isPrivate ? copySpacing : 0,
      isScattered: false,
    };
  });
}
